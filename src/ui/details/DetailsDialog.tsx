import type { ReactNode } from 'react';
import { toMessage } from '../../messages/conversion.ts';
import { inspectOne, type Entry, type Verified } from '../../server/inspection.ts';
import { useLive } from '../app/useLive.ts';
import { Button } from '../controls/Button.tsx';
import { Dialog } from '../controls/Dialog.tsx';
import { Exhibit } from '../controls/Exhibit.tsx';
import { Notice } from '../controls/Notice.tsx';
import { MessageFacts } from './MessageFacts.tsx';
import { MessageVerdict } from './MessageVerdict.tsx';

interface Props {
  order: number;
  onExport?: () => void;
  onClose: () => void;
}

/** Reads the row again and checks all of it, so the verdict is of this moment. */
export function DetailsDialog({ order, onExport, onClose }: Props): ReactNode {
  const checked = useLive(
    String(order),
    async (core) => ({ entry: await inspectOne(core, order) }),
    ({ users }) => users,
  );
  if (!checked) return null;
  return (
    <Dialog title="Message details" wide onClose={onClose}>
      {checked.entry ? (
        <Details entry={checked.entry} onExport={onExport} />
      ) : (
        <Notice tone="danger">This message is no longer in this browser’s storage.</Notice>
      )}
    </Dialog>
  );
}

function Details({ entry, onExport }: { entry: Entry; onExport?: () => void }): ReactNode {
  const { row, verified } = entry;
  return (
    <>
      <MessageVerdict entry={entry} />
      {verified && <MessageFacts verified={verified} />}
      {verified && onExport && (
        <div className="actions">
          <Button onClick={onExport}>Export as proof</Button>
        </div>
      )}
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
