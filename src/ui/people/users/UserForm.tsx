import { useState, type ReactNode } from 'react';
import type { Party } from '../../../messages/statement.ts';
import { nameKey } from '../../../messages/username.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Form } from '../../kit/controls/Form.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { onDemandExtra } from '../../kit/controls/onDemand.tsx';
import { TextLine } from '../../kit/controls/TextField.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useCreateUser } from '../../session/people/useCreateUser.ts';
import { useUsers } from '../../session/people/users.ts';
import { useKeyChoice } from '../keys/useKeyChoice.tsx';

const LookalikeWarning = onDemandExtra(
  async () => (await import('../names/LookalikeWarning.tsx')).LookalikeWarning,
);

/** Makes a user with a key pair, who becomes the current one. */
export function UserForm({ onCreated }: { onCreated?: (user: Party) => void }): ReactNode {
  const createUser = useCreateUser();
  const { all, local } = useUsers();
  const action = useAction();
  const [name, setName] = useState('');
  const key = useKeyChoice();

  function submit(): void {
    action.run(async () => {
      const user = await createUser(name, await key.read());
      onCreated?.(user);
    });
  }

  return (
    <Form onSubmit={submit} aria-busy={action.busy}>
      <TextLine
        label="Username"
        focus
        invalid={action.problem !== undefined}
        value={name}
        onChange={(typed) => {
          setName(typed);
          action.clear();
        }}
      />
      {all.length > 0 && !local.some((user) => nameKey(user.name) === nameKey(name)) && (
        <LookalikeWarning user={{ name: name.slice(0, 256) }} />
      )}
      <details className="disclosure">
        <summary>Key options</summary>
        {key.fields}
      </details>
      <Problem>{action.problem}</Problem>
      <Button type="submit" tone="primary" aria-disabled={action.busy}>
        {action.busy ? 'Making your keys…' : 'Create user'}
      </Button>
    </Form>
  );
}
