import type { ReactNode } from 'react';
import type { PublicKey } from '../../../crypto/keys.ts';
import type { Keyring } from '../../../messages/Keyring.ts';
import { CopyButton } from '../../kit/controls/CopyButton.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { fullTime } from '../../kit/format/time.ts';
import { Fingerprint } from '../names/Fingerprint.tsx';
import './keys.css';

const STATUSES = { current: 'Current key', replaced: 'Replaced', revoked: 'Revoked' };

/** A user's keys, newest first. */
export function KeyList({
  keyring,
  actions,
}: {
  keyring: Keyring | undefined;
  actions?: (key: PublicKey) => ReactNode;
}): ReactNode {
  if (!keyring)
    return <Notice tone="danger">The stored public key is missing or was changed. Restore a backup.</Notice>;
  return (
    <ul className="key-list">
      {keyring.keys.toReversed().map((key) => {
        const status = keyring.status(key.fingerprint);
        const since = keyring.recordsOf(key.fingerprint).at(-1)?.time;
        return (
          <li key={key.fingerprint} className="stack tight">
            <p className="soft">
              <strong data-status={status}>{STATUSES[status]}</strong>
              {since && ` on ${fullTime(since)}`} · RSA-PSS, {key.bits} bits
            </p>
            <div className="key-print">
              <Fingerprint value={key.fingerprint} />
              <CopyButton label="Copy fingerprint" text={key.fingerprint} />
            </div>
            {actions?.(key)}
          </li>
        );
      })}
    </ul>
  );
}
