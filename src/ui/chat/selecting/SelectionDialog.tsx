import { useState, type ReactNode } from 'react';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { ExportChosenDialog } from '../../evidence/export/ExportChosenDialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { ProblemDialog } from '../../kit/controls/ProblemDialog.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { ForwardDialog } from '../message/ForwardDialog.tsx';
import { EraseDialog } from '../message/TakeBackDialogs.tsx';
import { sift, whyNotErased, whyNotExported, whyNotForwarded } from './skipping.ts';

export type Deed = 'forward' | 'export' | 'erase';

interface Props {
  deed: Deed;
  entries: readonly ThreadedEntry[];
  /** The selection has no more use. */
  onDone: () => void;
  onClose: () => void;
}

/** Does one thing with those of the selected messages that allow it, and says which do not. */
export function SelectionDialog({ deed, entries, onDone, onClose }: Props): ReactNode {
  const { view } = useChat().conversation;
  // Decided once, so that the list does not change under whoever is reading it.
  const [{ kept, skipped }] = useState(() =>
    sift(
      entries,
      { forward: whyNotForwarded, erase: whyNotErased, export: whyNotExported(view, entries) }[deed],
    ),
  );
  if (kept.length === 0)
    return <ProblemDialog title={`Nothing to ${deed}`} problem={skipped} onClose={onClose} />;
  const notice = skipped && <Notice tone="info">{skipped}</Notice>;
  switch (deed) {
    case 'forward':
      return (
        <ForwardDialog ids={kept.flatMap(({ verified }) => verified?.id ?? [])} onClose={onClose}>
          {notice}
        </ForwardDialog>
      );
    case 'erase':
      return (
        <EraseDialog entries={kept} onDone={onDone} onClose={onClose}>
          {notice}
        </EraseDialog>
      );
    case 'export': {
      // Their positions as they are now, since a chat can be numbered anew.
      const chosen = entries.filter((entry) => kept.some(({ order }) => order === entry.order));
      return (
        <ExportChosenDialog positions={chosen.map(({ position }) => position)} onClose={onClose}>
          {notice}
        </ExportChosenDialog>
      );
    }
  }
}
