import type { ReactNode } from 'react';
import { Field } from '../../kit/controls/Field.tsx';

const HINT =
  'Leave it empty to use the present time. Choose an earlier time only if you know that the signature existed then.';

export function CheckTime({ onChange }: { onChange: (at: Date | undefined) => void }): ReactNode {
  return (
    <Field label="Check certificates as of" hint={HINT}>
      {(control) => (
        <input
          {...control}
          type="datetime-local"
          max="9999-12-31T23:59"
          onChange={({ target }) => onChange(target.value ? new Date(target.value) : undefined)}
        />
      )}
    </Field>
  );
}
