import { asksApproval } from '../../../messages/body.ts';
import { awaitedIn } from '../../../rules/awaited.ts';
import { Drafts } from '../../../server/app/Drafts.ts';
import { Messages } from '../../../server/app/Messages.ts';
import type { Conversation } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';
import { calledBy, itemFor, type Caller } from '../people/calledBy.ts';
import { keyNews } from '../people/keyNews.ts';
import { useUsers } from '../people/users.ts';
import { absenceOf } from './absence.ts';
import { statementOf } from './statementOf.ts';
import { gistOf, type Gist } from './summary.ts';
import { whyUncounted } from './whyUncounted.ts';

export interface Preview extends Gist {
  /** The prefix calls for attention. */
  draft?: boolean;
  prefix?: string;
  /** The message is a request that this user has yet to answer. */
  waits?: boolean;
  blocked?: boolean;
  time?: string;
  /** The message is still on its way. */
  coming?: boolean;
}

/** The draft if there is one and the chat is not open, or else the newest message. */
export function usePreview(
  me: Caller,
  { to, chat, view, group, rosters, relation }: Conversation,
  open: boolean,
): Preview | undefined {
  const drafts = new Drafts(useServer(), { from: me, to });
  const news = keyNews(useUsers().all);
  return useLive<Preview>(
    `${chat.id} ${chat.length} ${view.spans[0]?.first ?? 0} ${String(open)} ${relation ?? ''} ${news} ${JSON.stringify(group && me.nicknames)}`,
    async (server) => {
      if (relation === 'request') return { draft: true, prefix: 'Request', text: 'wants to talk to you' };
      if (relation === 'blocked') return { blocked: true, text: '' };
      const messages = new Messages(server, view);
      const latest = await messages.latest(chat);
      const statement = latest && statementOf(latest);
      const time = statement?.time;
      const kind = open ? undefined : await drafts.waiting();
      if (kind !== undefined) {
        // A draft that cannot be opened is reported by the composer, and must not take the list down.
        const typed = (await drafts.text().catch(() => undefined))?.text.trim().slice(0, 200);
        const other = { file: 'File', voice: 'Voice message' }[kind];
        if (typed || other) return { draft: true, prefix: 'Draft', text: typed || (other ?? ''), time };
      }
      if (!latest) return { text: 'No messages yet' };
      const speaker =
        statement?.from.id === me.id
          ? to.id !== me.id && 'You'
          : group && statement && calledBy(me, statement.from);
      const said = 'missing' in latest ? undefined : latest.verified;
      const uncounted = said?.content.kind === 'answer' && (await whyUncounted(messages, said));
      const deleted = uncounted && (await messages.concernsDeleted(said, me.id));
      const request = said && asksApproval(said.content) && 'thread' in latest && latest.thread;
      const waits = request && awaitedIn(request, { group, rosters }).waiting.some(({ id }) => id === me.id);
      return {
        prefix: speaker || undefined,
        waits: !!waits,
        ...gistOf(itemFor(me, latest)),
        ...(uncounted && { text: 'An answer that does not count', answer: false }),
        ...(deleted && { text: 'Answered a message that you deleted' }),
        time,
        coming: !('missing' in latest) && absenceOf(latest) === 'coming',
      };
    },
    (change, last) =>
      change.entries.some((order) => order === chat.latest || last?.coming) ||
      (!open && drafts.changedBy(change)),
  );
}
