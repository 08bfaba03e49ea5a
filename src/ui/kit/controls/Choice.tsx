import { useId, type ReactNode } from 'react';
import './field.css';

interface CheckboxProps {
  label: ReactNode;
  hint?: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}

export function Checkbox({ label, hint, checked, onChange }: CheckboxProps): ReactNode {
  const id = useId();
  return (
    <div>
      <label className="choice">
        <input
          type="checkbox"
          aria-describedby={hint && id}
          checked={checked}
          onChange={({ target }) => onChange(target.checked)}
        />
        <span>{label}</span>
      </label>
      {hint && (
        <p id={id} className="soft choice-hint">
          {hint}
        </p>
      )}
    </div>
  );
}

interface RadiosProps<T extends string> {
  label: string;
  value: T;
  options: readonly (readonly [value: T, label: string])[];
  onChange: (value: T) => void;
}

export function Radios<T extends string>({ label, value, options, onChange }: RadiosProps<T>): ReactNode {
  const name = useId();
  return (
    <div className="radios" role="radiogroup" aria-label={label}>
      {options.map(([each, text]) => (
        <label key={each} className="choice">
          <input type="radio" name={name} checked={each === value} onChange={() => onChange(each)} />
          {text}
        </label>
      ))}
    </div>
  );
}
