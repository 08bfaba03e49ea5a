import type { Conversation } from '../../server/conversations.ts';
import { findTake, readTextDraft, takesPrefix, textDraftId } from '../../server/drafts.ts';
import { readLatest } from '../../server/timeline.ts';
import { useLive } from '../app/useLive.ts';
import { summaryOf } from './summary.ts';

export interface Preview {
  prefix?: 'Draft' | 'You';
  text: string;
  time?: string;
}

/** The draft if there is one and the chat is not open, or else the newest message. */
export function usePreview(me: string, { peer, chat }: Conversation, open: boolean): Preview | undefined {
  const place = { from: me, to: peer.id };
  return useLive(
    `${chat.id} ${chat.latest} ${String(open)}`,
    async (core): Promise<Preview> => {
      const latest = await readLatest(core, chat);
      const statement = latest && 'verified' in latest ? latest.verified?.statement : undefined;
      const time = statement?.time;
      if (!open) {
        // A draft that cannot be opened is reported by the composer, and must not take the list down.
        const draft = (await readTextDraft(core, place).catch(() => '')).trim().slice(0, 200);
        if (draft || (await findTake(core, place)))
          return { prefix: 'Draft', text: draft || 'Voice message', time };
      }
      if (!latest) return { text: 'No messages yet' };
      return { prefix: statement?.from.id === me ? 'You' : undefined, text: summaryOf(latest), time };
    },
    ({ drafts = [] }) =>
      !open && drafts.some((key) => key === textDraftId(place) || String(key).startsWith(takesPrefix(place))),
  );
}
