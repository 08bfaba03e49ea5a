import type { ReactNode } from 'react';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { hasArrived } from '../../session/chat/delivery.ts';
import { useDeliveriesOfEach } from '../../session/chat/useDeliveries.ts';
import { useTakingBack } from '../../session/chat/useTakingBack.ts';
import { Excerpt } from './Excerpt.tsx';

export function WithdrawDialog({
  id,
  entry,
  onClose,
}: {
  id: string;
  entry: ThreadedEntry;
  onClose: () => void;
}): ReactNode {
  const { withdraw } = useTakingBack();
  return (
    <FormDialog title="Withdraw this message?" submit="Withdraw" run={() => withdraw(id)} onClose={onClose}>
      <Excerpt entry={entry} />
      <p>
        You sign that you take it back. Whoever received it can still read it, and prove that you sent it.
      </p>
    </FormDialog>
  );
}

const MOST_EXCERPTS = 3;

interface EraseProps {
  entries: readonly ThreadedEntry[];
  onDone?: () => void;
  onClose: () => void;
  children?: ReactNode;
}

export function EraseDialog({ entries, onDone, onClose, children }: EraseProps): ReactNode {
  const { erase } = useTakingBack();
  const several = entries.length > 1;

  async function eraseAll(): Promise<void> {
    for (const entry of entries) await erase(entry);
  }

  return (
    <FormDialog
      title={several ? `Erase ${entries.length} messages from this device?` : 'Erase from this device?'}
      submit="Erase"
      danger
      run={eraseAll}
      onDone={onDone}
      onClose={onClose}
    >
      {entries.slice(0, MOST_EXCERPTS).map((entry) => (
        <Excerpt key={entry.order} entry={entry} />
      ))}
      {entries.length > MOST_EXCERPTS && <p className="soft">And {entries.length - MOST_EXCERPTS} more.</p>}
      {children}
      <p>
        {several ? 'These messages are' : 'This message is'} deleted for every user of this browser, and you
        can no longer prove what {several ? 'they' : 'it'} said. <strong>This cannot be undone.</strong>
      </p>
      <p className="soft">
        Who sent {several ? 'them' : 'it'} and when still shows. People on other devices keep their copies,
        and so do your linked devices, backups and proofs.
      </p>
      <Undelivered entries={entries} />
    </FormDialog>
  );
}

function Undelivered({ entries }: Pick<EraseProps, 'entries'>): ReactNode {
  const waiting = useDeliveriesOfEach(entries).filter((deliveries) => !deliveries.every(hasArrived));
  const [deliveries] = waiting;
  if (!deliveries) return null;
  const without = deliveries.filter((each) => !hasArrived(each)).length;
  return (
    <Notice tone="caution">
      {entries.length > 1
        ? `${waiting.length} of them may not have reached everyone yet.`
        : without === deliveries.length
          ? 'It has not been delivered yet.'
          : `${without} of ${deliveries.length} receivers may not have it yet.`}{' '}
      Erasing does not stop it: what has already left arrives whole, and otherwise it arrives without its
      content.
    </Notice>
  );
}
