import { useState, type ReactNode } from 'react';
import type { PublicKey } from '../../../crypto/keys.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { KeyList } from '../../people/keys/KeyList.tsx';
import { OwnCodeDialog } from '../../people/keys/OwnCodeDialog.tsx';
import { ExportKeyDialog } from './ExportKeyDialog.tsx';
import { ReplaceKeyDialog, RevokeKeyDialog } from './KeyChangeDialogs.tsx';

export function KeySettings({ me }: { me: Identity }): ReactNode {
  const [open, setOpen] = useState<{ dialog: 'code' | 'export' | 'replace' | 'revoke'; key: PublicKey }>();
  const close = (): void => setOpen(undefined);

  function actions(key: PublicKey): ReactNode {
    if (!me.key || me.keyring?.status(key.fingerprint) === 'revoked') return null;
    return (
      <div className="actions">
        {key === me.key && <Button onClick={() => setOpen({ dialog: 'code', key })}>Show my code</Button>}
        {key === me.key && <Button onClick={() => setOpen({ dialog: 'export', key })}>Export key</Button>}
        {key === me.key && <Button onClick={() => setOpen({ dialog: 'replace', key })}>Replace key</Button>}
        <Button onClick={() => setOpen({ dialog: 'revoke', key })}>
          {key === me.key ? 'Revoke key' : 'Revoke this old key'}
        </Button>
      </div>
    );
  }

  return (
    <Section title="Your key">
      <KeyList keyring={me.keyring} actions={actions} />
      {open?.dialog === 'code' && <OwnCodeDialog me={me} onClose={close} />}
      {open?.dialog === 'export' && <ExportKeyDialog me={me} publicKey={open.key} onClose={close} />}
      {open?.dialog === 'replace' && <ReplaceKeyDialog me={me} onClose={close} />}
      {open?.dialog === 'revoke' && (
        <RevokeKeyDialog me={me} fingerprint={open.key.fingerprint} onClose={close} />
      )}
    </Section>
  );
}
