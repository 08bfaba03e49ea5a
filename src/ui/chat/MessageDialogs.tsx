import type { ReactNode } from 'react';
import type { ThreadedEntry } from '../../server/timeline.ts';
import {
  AnswerDialog,
  DetailsDialog,
  EraseDialog,
  ExportDialog,
  SignaturesDialog,
  VersionsDialog,
  WithdrawDialog,
} from '../app/screens.ts';
import { useChat, type MessageDialog } from './ChatContext.ts';

interface Props {
  kind: MessageDialog;
  entry: ThreadedEntry;
  onClose: () => void;
}

export function MessageDialogs({ kind, entry, onClose }: Props): ReactNode {
  const { openDialog } = useChat();
  const { order, position, thread, verified } = entry;
  switch (kind) {
    case 'details':
      return <DetailsDialog order={order} onClose={onClose} onExport={() => openDialog('export', entry)} />;
    case 'export':
      return <ExportDialog position={position} onClose={onClose} />;
    case 'versions':
      return thread && <VersionsDialog thread={thread} onClose={onClose} />;
    case 'signatures':
      return <SignaturesDialog entry={entry} onClose={onClose} />;
    case 'withdraw':
      return verified && <WithdrawDialog id={verified.id} onClose={onClose} />;
    case 'approved':
    case 'declined':
      return thread && <AnswerDialog thread={thread} answer={kind} onClose={onClose} />;
    case 'erase':
      return <EraseDialog entry={entry} onClose={onClose} />;
  }
}
