import type { ReactNode } from 'react';
import { toMessage } from '../../../messages/conversion.ts';
import type { Entry, ThreadedEntry, Verified, View } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { Exhibit } from '../../kit/controls/Exhibit.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { useDetails } from '../../session/evidence/useDetails.ts';
import { ExportLabel } from '../export/ExportLabel.tsx';
import { Deliveries } from './Deliveries.tsx';
import { DisputeNotice } from './DisputeNotice.tsx';
import { KeyFacts } from './KeyFacts.tsx';
import { MessageFacts } from './MessageFacts.tsx';
import { MessageVerdict } from './MessageVerdict.tsx';

interface Props {
  order: number;
  /** The chat that it was opened from, whose seal also speaks for its edits and withdrawal. */
  view?: View;
  /** The message as that chat has it, which also knows how far it has got. */
  shown?: ThreadedEntry;
  onExport?: () => void;
  onClose: () => void;
}

export function DetailsDialog({ order, view, shown, onExport, onClose }: Props): ReactNode {
  const checked = useDetails(order, view);
  if (!checked) return null;
  return (
    <Dialog title="Message details" wide onClose={onClose}>
      {checked.disputed.map((entry) => (
        <DisputeNotice key={entry.order} entry={entry} />
      ))}
      {checked.disputed.some(({ order: other }) => other !== order) && <h3>The original message</h3>}
      {checked.entry ? (
        <Details entry={checked.entry} shown={shown} onExport={onExport} />
      ) : (
        <Notice tone="danger">This message is no longer in this browser’s storage.</Notice>
      )}
    </Dialog>
  );
}

function Details({
  entry,
  shown,
  onExport,
}: { entry: Entry } & Pick<Props, 'shown' | 'onExport'>): ReactNode {
  const { row, verified } = entry;
  return (
    <>
      <MessageVerdict entry={entry} />
      {verified && shown && <Deliveries entry={shown} />}
      {verified && <MessageFacts verified={verified} edited={(shown?.thread?.versions.length ?? 0) > 1} />}
      {verified && onExport && (
        <div className="actions">
          <Button onClick={onExport}>
            <ExportLabel what="as proof" />
          </Button>
        </div>
      )}
      {row && <h3>For a technical check</h3>}
      {verified && <KeyFacts verified={verified} />}
      <div className="stack tight">
        {row && <Exhibit label={verified ? 'Statement' : 'Statement, as stored'} text={row.statement} />}
        {row && <Exhibit label={verified ? 'Signature' : 'Signature, as stored'} text={row.signature} />}
        {verified && <Exhibit label="Printed form" text={printedForm(verified)} />}
      </div>
    </>
  );
}

function printedForm({ statement, content, envelope }: Verified): string {
  return toMessage(statement, content, envelope.media).toString();
}
