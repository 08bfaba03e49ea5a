import type { ReactNode } from 'react';
import type { TransitThread } from '../../../server/app/vocabulary.ts';
import { useReacting } from '../../session/chat/useReacting.ts';
import { EmojiDialog } from './EmojiDialog.tsx';

export function ReactionDialog({
  thread,
  onClose,
}: {
  thread: TransitThread;
  onClose: () => void;
}): ReactNode {
  const { chosen, toggle } = useReacting(thread);
  function react(emoji: string): void {
    if (emoji !== chosen) toggle?.(emoji);
    onClose();
  }
  return <EmojiDialog title="React" onPick={react} onClose={onClose} />;
}
