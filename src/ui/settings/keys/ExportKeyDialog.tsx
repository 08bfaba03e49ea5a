import { useState, type ReactNode } from 'react';
import type { PublicKey } from '../../../crypto/keys.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { download } from '../../kit/browser/download.ts';
import { Select } from '../../kit/controls/Field.tsx';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { useNewPassphrase } from '../../kit/controls/useNewPassphrase.tsx';
import { useOwnKey } from '../../session/settings/useOwnKey.ts';

const FORMS = [
  ['public', 'Public key (PEM)'],
  ['encrypted', 'Private key, encrypted (PKCS#8)'],
  ['pem', 'Private key, unencrypted (PEM)'],
  ['jwk', 'Private key, unencrypted (JWK)'],
] as const;

interface Props {
  me: Identity;
  publicKey: PublicKey;
  onClose: () => void;
}

export function ExportKeyDialog({ me, publicKey, onClose }: Props): ReactNode {
  const key = useOwnKey(me);
  const [form, setForm] = useState<(typeof FORMS)[number][0]>('public');
  const passphrase = useNewPassphrase();

  async function save(): Promise<void> {
    if (form === 'public') return download(`${me.name} public key.pem`, publicKey.pem);
    const pem = await key.read();
    const { toEncryptedPkcs8, toJwkText } = await import('../../../crypto/keyfile/writeKey.ts');
    if (form === 'jwk') return download(`${me.name} private key.jwk`, await toJwkText(pem));
    download(
      `${me.name} private key.pem`,
      form === 'pem' ? pem : await toEncryptedPkcs8(pem, passphrase.read()),
    );
  }

  return (
    <FormDialog title="Export your key" submit="Save file" run={save} onClose={onClose}>
      <Select label="What to export" value={form} options={FORMS} onChange={setForm} />
      {form === 'public' && <p className="soft">Give this to anyone who will check your proofs.</p>}
      {form === 'encrypted' && passphrase.fields}
      {(form === 'pem' || form === 'jwk') && (
        <Notice tone="caution">Whoever gets this file can sign as you.</Notice>
      )}
    </FormDialog>
  );
}
