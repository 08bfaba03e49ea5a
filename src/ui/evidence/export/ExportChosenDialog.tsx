import type { ReactNode } from 'react';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { counted } from '../../kit/format/counted.ts';
import { useChat } from '../../session/chat/ChatContext.ts';
import { SaveButtons } from './SaveButtons.tsx';

interface Props {
  positions: readonly number[];
  onClose: () => void;
  children?: ReactNode;
}

/** Exports the range from the first of these messages to the last, with all others withheld. */
export function ExportChosenDialog({ positions, onClose, children }: Props): ReactNode {
  const { chat } = useChat().conversation.view;
  const range = { first: Math.min(...positions), last: Math.max(...positions) };
  return (
    <Dialog title="Export" onClose={onClose}>
      <p>
        This exports <strong>{counted(positions.length, 'selected message')}</strong>, with any edits,
        reactions and answers. Messages in between are withheld: only their senders and times show.
      </p>
      {children}
      <p className="soft">A proof is a ZIP file that anyone can check, in this app or with openssl alone.</p>
      <SaveButtons selection={{ chat, range, only: positions }} />
    </Dialog>
  );
}
