import { useState, type ReactNode } from 'react';
import { register } from '../../core/identity/registration.ts';
import { named } from '../../core/stored/Directory.ts';
import type { Party } from '../../messages/statement.ts';
import { useCore } from '../app/core.ts';
import { requestPersistence } from '../app/requestPersistence.ts';
import { Button } from '../controls/Button.tsx';
import { Form } from '../controls/Form.tsx';
import { Problem } from '../controls/Notice.tsx';
import { TextLine } from '../controls/TextField.tsx';
import { useAction } from '../controls/useAction.ts';
import { useKeyChoice } from '../keys/useKeyChoice.tsx';
import { switchUser } from './currentUser.ts';
import { LookalikeWarning } from './LookalikeWarning.tsx';
import { useUsers } from './users.ts';

/** Makes a user with a key pair, who becomes the current one. */
export function UserForm({ onCreated }: { onCreated?: (user: Party) => void }): ReactNode {
  const core = useCore();
  const { local } = useUsers();
  const action = useAction();
  const [name, setName] = useState('');
  const key = useKeyChoice();

  function submit(): void {
    action.run(async () => {
      const user = await register(core, name, await key.read());
      requestPersistence();
      switchUser(user.id);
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
      {!named(local, name) && <LookalikeWarning user={{ name: name.slice(0, 256) }} />}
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
