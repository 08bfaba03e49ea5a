import { MessageCircle } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { isMember, type Roster } from '../../../messages/roster.ts';
import type { Party } from '../../../messages/statement.ts';
import type { Conversation, GroupChange, Identity } from '../../../server/app/vocabulary.ts';
import { Button, IconButton } from '../../kit/controls/Button.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { Page } from '../../kit/controls/Pane.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { counted } from '../../kit/format/counted.ts';
import { calledBy } from '../../session/people/calledBy.ts';
import { useChoices } from '../../session/people/useChoices.ts';
import { useGroups } from '../../session/people/useGroups.ts';
import { useUsers } from '../../session/people/users.ts';
import { hrefOf, navigate } from '../../session/tab/route.ts';
import { Avatar } from '../names/Avatar.tsx';
import { Confirmation } from '../names/Confirmation.tsx';
import { ConversationAvatar } from '../names/ConversationName.tsx';
import { Name } from '../names/Name.tsx';
import { AddDialog, RemoveDialog, RenameDialog } from './GroupDialogs.tsx';
import './contact.css';
import './groups.css';

export function GroupPage({
  me,
  conversation,
  group,
}: {
  me: Identity;
  conversation: Conversation;
  group: Roster;
}): ReactNode {
  const groups = useGroups(me);
  const choices = useChoices(me);
  const [open, setOpen] = useState<'rename' | 'add' | Party>();
  const { all, local } = useUsers();
  const action = useAction();
  const admin = group.admin === me.id && isMember(group, me.id);
  const dialog = {
    group,
    change: (change: GroupChange) => groups.change(conversation.to, change),
    onClose: () => setOpen(undefined),
  };

  async function writeTo(peer: string): Promise<void> {
    if (!local.some(({ id }) => id === peer)) await choices.addContact(peer);
    navigate({ view: 'chat', peer });
  }

  return (
    <Page title="Group" back={hrefOf({ view: 'chat', peer: conversation.to.id })}>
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
              <Avatar id={member.id} name={calledBy(me, member)} size="small" />
              <div className="pane-title">
                <span className="truncate">
                  <Name user={member} />
                  {member.id === group.admin && <span className="soft"> · admin</span>}
                </span>
                <span className="soft truncate">
                  {member.id === me.id ? 'You' : <Confirmation me={me} user={member.id} />}
                </span>
              </div>
              {member.id !== me.id && all.some(({ id }) => id === member.id) && (
                <IconButton
                  icon={MessageCircle}
                  label={`Write to ${calledBy(me, member)}`}
                  onClick={() => action.run(() => writeTo(member.id))}
                />
              )}
              {admin && member.id !== me.id && (
                <Button
                  tone="quiet"
                  aria-label={`Remove ${calledBy(me, member)}`}
                  onClick={() => setOpen(member)}
                >
                  Remove
                </Button>
              )}
            </li>
          ))}
        </ul>
        <Problem>{action.problem}</Problem>
      </Section>
      {open === 'rename' && <RenameDialog {...dialog} />}
      {open === 'add' && <AddDialog {...dialog} />}
      {typeof open === 'object' && <RemoveDialog {...dialog} member={open} leaving={open.id === me.id} />}
    </Page>
  );
}
