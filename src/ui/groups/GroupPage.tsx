import '../contact/contact.css';
import './groups.css';
import { useState, type ReactNode } from 'react';
import { isMember, type Roster } from '../../messages/roster.ts';
import type { Party } from '../../messages/statement.ts';
import type { Conversation } from '../../server/conversations.ts';
import { changeGroup, type GroupChange } from '../../server/groupChanges.ts';
import { useCore } from '../app/core.ts';
import { Button } from '../controls/Button.tsx';
import { counted } from '../controls/counted.ts';
import { Page } from '../controls/Pane.tsx';
import { Section } from '../controls/Section.tsx';
import { ConversationAvatar } from '../conversations/ConversationName.tsx';
import { Avatar } from '../users/Avatar.tsx';
import { Fingerprint } from '../users/Fingerprint.tsx';
import { Name } from '../users/Name.tsx';
import { AddDialog, RemoveDialog, RenameDialog } from './GroupDialogs.tsx';

export function GroupPage({
  me,
  conversation,
  group,
}: {
  me: Party;
  conversation: Conversation;
  group: Roster;
}): ReactNode {
  const core = useCore();
  const [open, setOpen] = useState<'rename' | 'add' | Party>();
  const admin = group.admin === me.id && isMember(group, me.id);
  const dialog = {
    group,
    change: (change: GroupChange) => changeGroup(core, { from: me, to: conversation.to }, change),
    onClose: () => setOpen(undefined),
  };

  return (
    <Page title="Group" back={{ view: 'chat', peer: conversation.to.id }}>
      <div className="contact-face">
        <ConversationAvatar me={me} conversation={conversation} size="large" />
        <h3>
          <bdi>{group.name}</bdi>
        </h3>
        <div className="actions">
          {admin && <Button onClick={() => setOpen('rename')}>Rename</Button>}
          {admin && <Button onClick={() => setOpen('add')}>Add members</Button>}
          {isMember(group, me.id) && <Button onClick={() => setOpen(me)}>Leave group</Button>}
        </div>
      </div>
      <Section title={counted(group.members.length, 'member')}>
        <ul className="members">
          {group.members.map((member) => (
            <li key={member.id}>
              <Avatar id={member.id} name={member.name} size="small" />
              <div className="pane-title">
                <span className="truncate">
                  <Name user={member} />
                  {member.id === group.admin && <span className="soft"> · admin</span>}
                </span>
                <span className="soft truncate">
                  <Fingerprint value={member.id} short />
                </span>
              </div>
              {admin && member.id !== me.id && (
                <Button tone="quiet" aria-label={`Remove ${member.name}`} onClick={() => setOpen(member)}>
                  Remove
                </Button>
              )}
            </li>
          ))}
        </ul>
      </Section>
      {open === 'rename' && <RenameDialog {...dialog} />}
      {open === 'add' && <AddDialog {...dialog} />}
      {typeof open === 'object' && <RemoveDialog {...dialog} member={open} leaving={open.id === me.id} />}
    </Page>
  );
}
