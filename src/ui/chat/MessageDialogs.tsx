import type { ReactNode } from 'react';
import type { ThreadedEntry } from '../../core/reading/timeline.ts';
import {
  AnswerDialog,
  DetailsDialog,
  EraseDialog,
  ExportDialog,
  HistoriesDialog,
  SignaturesDialog,
  StandByDialog,
  VersionsDialog,
  WithdrawDialog,
} from '../app/screens.ts';
import { disputedPart } from '../disputes/disputedPart.ts';
import { useChat, type MessageDialog } from './ChatContext.ts';

interface Props {
  kind: MessageDialog;
  entry: ThreadedEntry;
  onClose: () => void;
}

export function MessageDialogs({ kind, entry, onClose }: Props): ReactNode {
  const { conversation, openDialog } = useChat();
  const { order, position, thread, verified } = entry;
  switch (kind) {
    case 'details':
      return (
        <DetailsDialog
          order={order}
          view={conversation.view}
          onClose={onClose}
          onExport={() => openDialog('export', entry)}
        />
      );
    case 'export':
      return <ExportDialog position={position} onClose={onClose} />;
    case 'versions':
      return verified && <VersionsDialog id={verified.id} onClose={onClose} />;
    case 'signatures':
      return <SignaturesDialog entry={entry} onClose={onClose} />;
    case 'withdraw':
      return verified && <WithdrawDialog id={verified.id} onClose={onClose} />;
    case 'approved':
    case 'declined':
      return thread && <AnswerDialog thread={thread} answer={kind} onClose={onClose} />;
    case 'standBy': {
      const disputed = thread && disputedPart(thread);
      return disputed && <StandByDialog ends={[disputed.spoken.id]} onClose={onClose} />;
    }
    case 'histories':
      return verified && <HistoriesDialog signer={verified.statement.from.id} onClose={onClose} />;
    case 'erase':
      return <EraseDialog entry={entry} onClose={onClose} />;
  }
}
