import type { ReactNode } from 'react';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { useChat } from '../../session/chat/ChatContext.ts';
import { disputedPart } from '../../session/chat/disputedPart.ts';
import './caveats.css';

/** What a reader must know beside a message's words: a disputed change to them, or a second history. */
export function Caveats({ entry, tabIndex }: { entry: ThreadedEntry; tabIndex: number }): ReactNode {
  const { conversation, openDialog } = useChat();
  const { row, thread } = entry;
  if (!row || !thread) return null;
  const part = disputedPart(thread)?.part;
  const forked = row.rival ?? conversation.chat.forks?.some(({ ids }) => ids.includes(row.id));
  const link = (dialog: 'versions' | 'histories', label: string): ReactNode => (
    <button
      type="button"
      className="bubble-more"
      tabIndex={tabIndex}
      onClick={() => openDialog(dialog, entry)}
    >
      {label}
    </button>
  );
  return (
    <>
      {thread.withdrawal?.dispute && (
        <p className="bubble-block caveat">It was withdrawn, but the withdrawal is disputed.</p>
      )}
      {part !== 'message' && thread.versions.some(({ dispute }) => dispute) && (
        <p className="bubble-block caveat">
          {thread.latest.dispute ? 'These words are from a disputed edit.' : 'An earlier edit is disputed.'}{' '}
          {link('versions', 'Show all versions')}
        </p>
      )}
      {forked && (
        <p className="bubble-block caveat">From one of two histories. {link('histories', 'Compare')}</p>
      )}
    </>
  );
}
