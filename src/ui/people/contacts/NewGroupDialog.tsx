import { useState, type ReactNode } from 'react';
import type { Party } from '../../../messages/statement.ts';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { TextLine } from '../../kit/controls/TextField.tsx';
import { useGroups } from '../../session/people/useGroups.ts';
import { useContacts } from '../../session/people/users.ts';
import { navigate } from '../../session/tab/route.ts';
import { MemberPicker } from './MemberPicker.tsx';

export function NewGroupDialog({ me, onClose }: { me: Party; onClose: () => void }): ReactNode {
  const groups = useGroups(me);
  const contacts = useContacts(me.id);
  const [name, setName] = useState('');
  const [members, setMembers] = useState<Party[]>([]);
  const run = async (): Promise<void> => navigate({ view: 'chat', peer: await groups.create(name, members) });
  return (
    <FormDialog title="New group" submit="Create group" run={run} onClose={onClose}>
      <TextLine label="Group name" value={name} onChange={setName} />
      <MemberPicker candidates={contacts} chosen={members} onChange={setMembers} />
      <p className="soft">You sign the list of members, and as its admin only you can change it.</p>
    </FormDialog>
  );
}
