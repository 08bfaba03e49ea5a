import { ScanLine, UserRoundCheck } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { safetyNumber } from '../../../crypto/safetyNumber.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { canScanQr } from '../../kit/browser/scanQr.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import { QrCode } from '../../kit/controls/QrCode.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useChoices } from '../../session/people/useChoices.ts';
import { verification } from '../../session/people/verification.ts';
import { Name } from '../names/Name.tsx';
import { ScanDialog } from './ScanDialog.tsx';

interface Props {
  me: Identity;
  contact: Identity;
  /** The fingerprints of both present keys. */
  mine: string;
  theirs: string;
}

/** Where a contact is confirmed, by camera or by eye. */
export function SafetyNumber({ me, contact, mine, theirs }: Props): ReactNode {
  const choices = useChoices(me);
  const action = useAction();
  const [scanning, setScanning] = useState(false);
  const groups = safetyNumber(mine, theirs);
  const state = verification(me, contact);
  const confirmed = state === 'verified';

  function note(key: string | undefined): void {
    setScanning(false);
    action.run(() => choices.setVerified(contact.id, key));
  }

  return (
    <Section title="Safety number">
      <p className="soft">
        To confirm that this is really <Name user={contact} />, scan the code on their screen, or compare
        these numbers with theirs in person or on a call.
      </p>
      <div role="status">
        {confirmed && <Notice tone="good">You have confirmed this contact.</Notice>}
        {state === 'changed' && (
          <Notice tone="caution">Their key has changed since you confirmed them. Confirm them again.</Notice>
        )}
      </div>
      <Problem>{action.problem}</Problem>
      {canScanQr() && (
        <Button tone={confirmed ? 'plain' : 'primary'} icon={ScanLine} onClick={() => setScanning(true)}>
          Scan their code
        </Button>
      )}
      <div className="safety">
        <QrCode text={groups.join('')} label="The safety number as a QR code" />
        <p className="safety-digits">{groups.join(' ')}</p>
      </div>
      <div className="item-row">
        <p className="soft">{confirmed ? 'No longer sure?' : 'Do the numbers match?'}</p>
        <Button
          icon={confirmed ? undefined : UserRoundCheck}
          onClick={() => note(confirmed ? undefined : theirs)}
        >
          {confirmed ? 'Clear verification' : 'Mark as verified'}
        </Button>
      </div>
      {scanning && (
        <ScanDialog
          me={me}
          contact={contact}
          onMatch={() => note(theirs)}
          onClose={() => setScanning(false)}
        />
      )}
    </Section>
  );
}
