import { useEffect, useRef, type ReactNode } from 'react';
import { Button } from '../../kit/controls/Button.tsx';
import { QrCode } from '../../kit/controls/QrCode.tsx';
import type { Waiting } from '../../session/devices/useLinkRequest.ts';
import { LinkField } from './LinkField.tsx';
import { TimeLeft } from './TimeLeft.tsx';
import './linking.css';

/** What the new device shows to the old one. */
export function LinkOffer({
  link,
  code,
  expires,
  onWithdraw,
}: Waiting & { onWithdraw: () => void }): ReactNode {
  const steps = useRef<HTMLOListElement>(null);
  useEffect(() => steps.current?.focus(), []);
  return (
    <>
      <ol ref={steps} className="link-steps stack" tabIndex={-1} aria-label="Steps">
        <li className="stack tight">
          <p>
            On your other device, choose <strong>Link a device</strong> in Settings. Scan this, or paste the
            link.
          </p>
          <QrCode text={link} label="The link as a QR code" />
          <LinkField link={link} />
        </li>
        <li className="stack tight">
          <p>Type this code there. Tell it to nobody.</p>
          <p className="link-code" translate="no">
            {code}
          </p>
        </li>
      </ol>
      <div className="item-row">
        <p className="soft">
          Works once · <TimeLeft until={expires} />
        </p>
        <Button onClick={onWithdraw}>Start again</Button>
      </div>
    </>
  );
}
