import type { ReactNode } from 'react';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { hasArrived } from '../../session/chat/delivery.ts';
import { useDeliveries } from '../../session/chat/useDeliveries.ts';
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

export function EraseDialog({ entry, onClose }: { entry: ThreadedEntry; onClose: () => void }): ReactNode {
  const { erase } = useTakingBack();
  const deliveries = useDeliveries(entry);
  const without = deliveries.filter((each) => !hasArrived(each)).length;

  return (
    <FormDialog
      title="Erase from this device?"
      submit="Erase"
      danger
      run={() => erase(entry)}
      onClose={onClose}
    >
      <Excerpt entry={entry} />
      <p>
        This message is deleted for every user of this browser, and you can no longer prove what it said.{' '}
        <strong>This cannot be undone.</strong>
      </p>
      <p className="soft">
        Who sent it and when still shows. People on other devices keep their copies, and so do your linked
        devices, backups and proofs.
      </p>
      {without > 0 && (
        <Notice tone="caution">
          {without === deliveries.length
            ? 'It has not been delivered yet.'
            : `${without} of ${deliveries.length} receivers may not have it yet.`}{' '}
          Erasing does not stop it: what has already left arrives whole, and otherwise it arrives without its
          content.
        </Notice>
      )}
    </FormDialog>
  );
}
