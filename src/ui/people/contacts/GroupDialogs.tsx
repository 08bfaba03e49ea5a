import { useState, type ReactNode } from 'react';
import { isMember, type Roster } from '../../../messages/roster.ts';
import type { Party } from '../../../messages/statement.ts';
import type { GroupChange } from '../../../server/app/vocabulary.ts';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { TextLine } from '../../kit/controls/TextField.tsx';
import { useContacts } from '../../session/people/users.ts';
import { Name } from '../names/Name.tsx';
import { MemberPicker } from './MemberPicker.tsx';

interface Props {
  group: Roster;
  change: (change: GroupChange) => Promise<unknown>;
  onClose: () => void;
}

export function RenameDialog({ group, change, onClose }: Props): ReactNode {
  const [name, setName] = useState(group.name);
  return (
    <FormDialog
      title="Rename group"
      submit="Save"
      run={async () => name === group.name || change({ name })}
      onClose={onClose}
    >
      <TextLine label="Group name" value={name} onChange={setName} />
    </FormDialog>
  );
}

export function AddDialog({ group, change, onClose }: Props): ReactNode {
  const contacts = useContacts(group.admin);
  const [add, setAdd] = useState<Party[]>([]);
  return (
    <FormDialog
      title="Add members"
      submit="Add"
      run={async () => add.length === 0 || change({ add })}
      onClose={onClose}
    >
      <MemberPicker
        candidates={contacts.filter(({ id }) => !isMember(group, id))}
        chosen={add}
        onChange={setAdd}
      />
      <p className="soft">They see messages from now on, and none from before.</p>
    </FormDialog>
  );
}

export function RemoveDialog({
  group,
  member,
  leaving,
  change,
  onClose,
}: Props & { member: Party; leaving: boolean }): ReactNode {
  const successor = group.admin === member.id && group.members.find(({ id }) => id !== member.id);
  return (
    <FormDialog
      title={leaving ? 'Leave this group?' : 'Remove this member?'}
      submit={leaving ? 'Leave' : 'Remove'}
      danger
      run={() => change({ remove: member.id })}
      onClose={onClose}
    >
      <p>
        {leaving ? 'You' : <Name user={member} />} will keep the messages so far, and get nothing new.
        {successor && (
          <>
            {' '}
            <Name user={successor} /> becomes the admin.
          </>
        )}
      </p>
    </FormDialog>
  );
}
