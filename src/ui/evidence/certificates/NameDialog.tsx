import { useState, type ReactNode } from 'react';
import { cleanUsername } from '../../../messages/username.ts';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { TextLine } from '../../kit/controls/TextField.tsx';

interface Props {
  title: string;
  submit: string;
  label: string;
  hint: string;
  initial?: string;
  run: (name: string) => Promise<unknown>;
  onClose: () => void;
}

/** Asks for the name to put in a certificate, which follows the rules of a username. */
export function NameDialog({ label, hint, initial = '', run, ...dialog }: Props): ReactNode {
  const [name, setName] = useState(initial);
  return (
    <FormDialog {...dialog} run={() => run(cleanUsername(name))}>
      <TextLine label={label} hint={hint} value={name} onChange={setName} />
    </FormDialog>
  );
}
