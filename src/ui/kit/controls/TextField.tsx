import type { ReactNode } from 'react';
import { Field } from './Field.tsx';

interface Props {
  label: string;
  hint?: string;
  value: string;
  onChange: (value: string) => void;
}

export function TextLine({
  label,
  hint,
  value,
  invalid,
  focus = false,
  onChange,
}: Props & { invalid?: boolean; focus?: boolean }): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => (
        <input
          {...control}
          dir="auto"
          autoComplete="off"
          autoFocus={focus}
          data-autofocus
          aria-invalid={invalid}
          value={value}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </Field>
  );
}

/** `exact` is for keys and the like. It also keeps them from a spelling service. */
export function TextArea({
  label,
  hint,
  value,
  exact = false,
  onChange,
}: Props & { exact?: boolean }): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => (
        <textarea
          {...control}
          dir="auto"
          rows={2}
          spellCheck={!exact}
          autoComplete="off"
          value={value}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </Field>
  );
}

export function Passphrase({
  label,
  hint,
  value,
  isNew = false,
  focus = false,
  onChange,
}: Props & { isNew?: boolean; focus?: boolean }): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => (
        <input
          {...control}
          type="password"
          autoComplete={isNew ? 'new-password' : 'current-password'}
          autoFocus={focus}
          data-autofocus={focus || undefined}
          value={value}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </Field>
  );
}
