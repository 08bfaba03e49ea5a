import { draftPrefix, readTextDraft } from '../../../core/drafts/drafts.ts';
import type { Conversation } from '../../../core/reading/conversations.ts';
import { readLatest } from '../../../core/reading/timeline.ts';
import type { Party } from '../../../messages/statement.ts';
import { startingWith } from '../../../storage/Store.ts';
import { useLive } from '../live/useLive.ts';
import { keyNews } from '../people/keyNews.ts';
import { useUsers } from '../people/users.ts';
import { statementOf } from './statementOf.ts';
import { gistOf, type Gist } from './summary.ts';
import { whyUncounted } from './whyUncounted.ts';

export interface Preview extends Gist {
  /** The prefix calls for attention. */
  draft?: boolean;
  prefix?: string;
  time?: string;
}

/** The draft if there is one and the chat is not open, or else the newest message. */
export function usePreview(
  me: Party,
  { to, chat, view, group, relation }: Conversation,
  open: boolean,
): Preview | undefined {
  const route = { from: me, to };
  const prefix = draftPrefix(route);
  const news = keyNews(useUsers().all);
  return useLive(
    `${chat.id} ${chat.length} ${String(open)} ${relation ?? ''} ${news}`,
    async (core): Promise<Preview> => {
      if (relation === 'request') return { draft: true, prefix: 'Request', text: 'wants to talk to you' };
      const latest = await readLatest(core, view, chat);
      const statement = latest && statementOf(latest);
      const time = statement?.time;
      const [first] = open ? [] : await core.store.keys('drafts', startingWith(prefix));
      if (first !== undefined) {
        // A draft that cannot be opened is reported by the composer, and must not take the list down.
        const typed = (await readTextDraft(core, route).catch(() => undefined))?.text.trim().slice(0, 200);
        const other = { file: 'File', voice: 'Voice message' }[String(first).split('/')[2] ?? ''];
        if (typed || other) return { draft: true, prefix: 'Draft', text: typed || (other ?? ''), time };
      }
      if (!latest) return { text: 'No messages yet' };
      const speaker = statement?.from.id === me.id ? to.id !== me.id && 'You' : group && statement?.from.name;
      const said = 'missing' in latest ? undefined : latest.verified;
      const uncounted = said?.content.kind === 'answer' && (await whyUncounted(core, view, said));
      return {
        prefix: speaker || undefined,
        ...gistOf(latest),
        ...(uncounted && { text: 'An answer that does not count' }),
        time,
      };
    },
    ({ drafts = [], entries }) =>
      entries?.includes(chat.latest) || (!open && drafts.some((key) => String(key).startsWith(prefix))),
  );
}
