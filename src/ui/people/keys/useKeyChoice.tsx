import { useState, type ReactNode } from 'react';
import { keyFileBytes } from '../../../crypto/keyfile/size.ts';
import { KEY_SIZES, type KeySize } from '../../../crypto/keys.ts';
import { visible } from '../../../messages/visible.ts';
import type { KeyOptions } from '../../../server/app/vocabulary.ts';
import { Radios } from '../../kit/controls/Choice.tsx';
import { Select } from '../../kit/controls/Field.tsx';
import { FileButton } from '../../kit/controls/FileButton.tsx';
import { Passphrase, TextArea } from '../../kit/controls/TextField.tsx';

const SOURCES = [
  ['new', 'Make a new key'],
  ['own', 'Bring my own'],
] as const;

const FORMS =
  'RSA of 2048 bits or more, as PEM, DER, JWK, XML, PKCS#12 or OpenSSH. It stays on your devices.';

export interface KeyChoice {
  fields: ReactNode;
  /** Throws the cause if the key that was brought cannot be used. */
  read: () => Promise<KeyOptions>;
}

/** The fields for choosing between a new key and one's own. */
export function useKeyChoice(): KeyChoice {
  const [source, setSource] = useState<'new' | 'own'>('new');
  const [bits, setBits] = useState('2048');
  const [key, setKey] = useState<string | File>('');
  const [passphrase, setPassphrase] = useState('');

  async function read(): Promise<KeyOptions> {
    if (source === 'new') return { bits: Number(bits) as KeySize };
    if (key === '') throw new Error('Paste your private key, or choose its file.');
    const { readPrivateKey } = await import('../../../crypto/keyfile/readKey.ts');
    const input = typeof key === 'string' ? key : await keyFileBytes(key);
    return { privateKey: (await readPrivateKey(input, passphrase || undefined)).privateKey };
  }

  const fields = (
    <div className="stack tight">
      <Radios label="Key" value={source} options={SOURCES} onChange={setSource} />
      {source === 'new' ? (
        <Select
          label="Key size"
          value={bits}
          options={KEY_SIZES.map((size) => [String(size), `RSA, ${size} bits`])}
          onChange={setBits}
        />
      ) : (
        <>
          <TextArea
            label="Private key"
            hint={FORMS}
            exact
            value={typeof key === 'string' ? key : ''}
            onChange={setKey}
          />
          <div className="actions">
            <FileButton onFile={setKey}>Choose a key file</FileButton>
            {typeof key !== 'string' && <bdi className="soft truncate">{visible(key.name)}</bdi>}
          </div>
          <Passphrase
            label="The key’s passphrase, if it has one"
            value={passphrase}
            onChange={setPassphrase}
          />
        </>
      )}
    </div>
  );
  return { fields, read };
}
