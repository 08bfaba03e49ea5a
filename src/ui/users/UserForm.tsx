import { useState, type ReactNode, type SubmitEvent } from 'react';
import { KEY_SIZES, type KeySize } from '../../crypto/keys.ts';
import type { Party } from '../../messages/statement.ts';
import { named } from '../../server/Directory.ts';
import { register } from '../../server/registration.ts';
import { useCore } from '../app/core.ts';
import { requestPersistence } from '../app/useDataLoss.ts';
import { Button } from '../controls/Button.tsx';
import { Field, Select } from '../controls/Field.tsx';
import { Problem } from '../controls/Notice.tsx';
import { useAction } from '../controls/useAction.ts';
import { switchUser } from './currentUser.ts';
import { LookalikeWarning } from './LookalikeWarning.tsx';
import { useUsers } from './users.ts';

/** Makes a user with a key pair, who becomes the current one. */
export function UserForm({ onCreated }: { onCreated?: (user: Party) => void }): ReactNode {
  const core = useCore();
  const { all } = useUsers();
  const action = useAction();
  const [name, setName] = useState('');
  const [bits, setBits] = useState('2048');

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    action.run(async () => {
      const user = await register(core, name, { bits: Number(bits) as KeySize });
      requestPersistence();
      switchUser(user.id);
      onCreated?.(user);
    });
  }

  return (
    <form className="stack" onSubmit={submit} aria-busy={action.busy}>
      <Field label="Username">
        {(control) => (
          <input
            {...control}
            dir="auto"
            autoComplete="off"
            autoFocus
            data-autofocus
            aria-invalid={action.problem !== undefined}
            value={name}
            onChange={({ target }) => {
              setName(target.value);
              action.clear();
            }}
          />
        )}
      </Field>
      {!named(all, name) && <LookalikeWarning user={{ name: name.slice(0, 256) }} />}
      <details className="disclosure">
        <summary>Key options</summary>
        <Select
          label="Key size"
          value={bits}
          options={KEY_SIZES.map((size) => [String(size), `RSA, ${size} bits`])}
          onChange={setBits}
        />
      </details>
      <Problem>{action.problem}</Problem>
      <Button type="submit" tone="primary" aria-disabled={action.busy}>
        {action.busy ? 'Making your keys…' : 'Create user'}
      </Button>
    </form>
  );
}
