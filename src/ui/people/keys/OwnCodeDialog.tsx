import type { ReactNode } from 'react';
import { keyCode } from '../../../crypto/keyCode.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { CopyButton } from '../../kit/controls/CopyButton.tsx';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { QrCode } from '../../kit/controls/QrCode.tsx';
import { Fingerprint } from '../names/Fingerprint.tsx';
import './keys.css';

export function OwnCodeDialog({ me, onClose }: { me: Identity; onClose: () => void }): ReactNode {
  const fingerprint = me.key?.fingerprint;
  return (
    <Dialog title="My code and fingerprint" onClose={onClose}>
      {fingerprint ? (
        <div className="own-code">
          <QrCode text={keyCode(me.id, fingerprint)} label="Your code as a QR code" />
          <p className="soft">
            A contact scans this to confirm that you are <bdi>{me.name}</bdi>. Someone who checks a proof
            needs all of this fingerprint. Neither is secret.
          </p>
          <Fingerprint value={fingerprint} />
          <CopyButton label="Copy fingerprint" text={fingerprint} worded />
        </div>
      ) : (
        <Notice tone="info">You have no key in use. Your earlier fingerprints are under Settings.</Notice>
      )}
    </Dialog>
  );
}
