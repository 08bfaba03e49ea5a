import type { ReactNode } from 'react';
import { erase } from '../../server/erasing.ts';
import { deliver } from '../../server/sending.ts';
import { useCore } from '../app/core.ts';
import { useChat } from '../chat/ChatContext.ts';
import { FormDialog } from '../controls/FormDialog.tsx';
import { player } from '../voice/player.ts';

export function WithdrawDialog({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const core = useCore();
  const { route } = useChat();
  const run = (): Promise<string> =>
    deliver(core, route, () => ({ type: 'withdraw', target: id, fields: {} }));
  return (
    <FormDialog title="Withdraw this message?" submit="Withdraw" run={run} onClose={onClose}>
      <p>
        You sign that you take it back. Whoever received it can still read it, and prove that you sent it.
      </p>
    </FormDialog>
  );
}

export function EraseDialog({ order, onClose }: { order: number; onClose: () => void }): ReactNode {
  const core = useCore();
  function run(): Promise<void> {
    player.stop();
    return erase(core, order);
  }
  return (
    <FormDialog title="Erase from this device?" submit="Erase" danger run={run} onClose={onClose}>
      <p>
        Its words and media are deleted for every user of this browser, and can no longer be proved from here.
        Its place in the chain stays, as do copies in backups and proofs. This cannot be undone.
      </p>
    </FormDialog>
  );
}
