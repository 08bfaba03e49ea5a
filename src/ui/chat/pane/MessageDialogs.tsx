import type { ReactNode } from 'react';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { useChat, type MessageDialog } from '../../session/chat/ChatContext.ts';
import { disputedPart } from '../../session/chat/disputedPart.ts';
import { HistoriesDialog, StandByDialog } from '../disputes/screens.ts';
import {
  AnswerDialog,
  DateDialog,
  DetailsDialog,
  EraseDialog,
  ExportDialog,
  ForwardDialog,
  ReactionDialog,
  SignaturesDialog,
  VersionsDialog,
  WithdrawDialog,
} from './screens.ts';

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
          shown={entry}
          onClose={onClose}
          onExport={() => openDialog('export', entry)}
        />
      );
    case 'export':
      return <ExportDialog position={position} onClose={onClose} />;
    case 'forward':
      return verified && <ForwardDialog ids={[verified.id]} onClose={onClose} />;
    case 'versions':
      return verified && <VersionsDialog id={verified.id} onClose={onClose} />;
    case 'react':
      return thread && <ReactionDialog thread={thread} onClose={onClose} />;
    case 'signatures':
      return <SignaturesDialog entry={entry} onClose={onClose} />;
    case 'withdraw':
      return verified && <WithdrawDialog id={verified.id} entry={entry} onClose={onClose} />;
    case 'approved':
    case 'declined':
      return thread && <AnswerDialog thread={thread} answer={kind} onClose={onClose} />;
    case 'standBy': {
      const disputed = thread && disputedPart(thread);
      return disputed && <StandByDialog ends={[disputed.spoken.id]} onClose={onClose} />;
    }
    case 'histories':
      return verified && <HistoriesDialog signer={verified.statement.from.id} onClose={onClose} />;
    case 'date':
      return <DateDialog from={verified?.statement.time} onClose={onClose} />;
    case 'erase':
      return <EraseDialog entries={[entry]} onClose={onClose} />;
  }
}
