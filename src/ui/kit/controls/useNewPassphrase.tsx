import { useState, type ReactNode } from 'react';
import { Passphrase } from './TextField.tsx';

export interface NewPassphrase {
  fields: ReactNode;
  /** Throws unless it is long enough and was typed the same twice. */
  read: () => string;
}

export function useNewPassphrase({ focus = false } = {}): NewPassphrase {
  const [first, setFirst] = useState('');
  const [second, setSecond] = useState('');
  const hint = 'At least 8 characters; several random words are best. Nobody can reset it.';
  return {
    fields: (
      <>
        <Passphrase
          label="New passphrase"
          hint={hint}
          isNew
          focus={focus}
          value={first}
          onChange={setFirst}
        />
        <Passphrase label="Repeat the passphrase" isNew value={second} onChange={setSecond} />
      </>
    ),
    read() {
      if (Array.from(first.normalize()).length < 8)
        throw new Error('Choose a passphrase of at least 8 characters.');
      // An accent can be typed as one character or as two, and looks the same.
      if (first.normalize() !== second.normalize())
        throw new Error('The two passphrases differ. Type them again.');
      return first;
    },
  };
}
