import type { ReactNode } from 'react';
import { stageOf } from '../../../server/app/entryFacts.ts';
import type { Entry } from '../../../server/app/vocabulary.ts';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useTakingBack } from '../../session/chat/useTakingBack.ts';

export function WithdrawDialog({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const { withdraw } = useTakingBack();
  return (
    <FormDialog title="Withdraw this message?" submit="Withdraw" run={() => withdraw(id)} onClose={onClose}>
      <p>
        You sign that you take it back. Whoever received it can still read it, and prove that you sent it.
      </p>
    </FormDialog>
  );
}

export function EraseDialog({ entry, onClose }: { entry: Entry; onClose: () => void }): ReactNode {
  const { erase } = useTakingBack();
  const { me, route, remote, history } = useChat();
  const statement = entry.verified?.statement;
  const stage = statement?.from.id === me.id && stageOf(history.state.stages, entry, statement, remote);
  const undelivered = stage === 'waiting' || stage === 'sent';
  // In a group, a message counts as delivered once any one member has it.
  const othersMayLack = !!stage && remote && route.to.roster !== undefined;

  return (
    <FormDialog
      title="Erase from this device?"
      submit="Erase"
      danger
      run={() => erase(entry)}
      onClose={onClose}
    >
      <p>
        This message is deleted for every user of this browser, and you can no longer prove what it said.{' '}
        <strong>This cannot be undone.</strong>
      </p>
      <p className="soft">
        Who sent it and when still shows. People on other devices keep their copies, and so do your backups
        and proofs.
      </p>
      {(undelivered || othersMayLack) && (
        <Notice tone="caution">
          {undelivered ? 'It has not been delivered yet.' : 'Some members may not have it yet.'} Erasing does
          not stop it: what has already left arrives whole, and otherwise it arrives without its content.
        </Notice>
      )}
    </FormDialog>
  );
}
