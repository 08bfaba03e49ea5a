import { useEffect, useEffectEvent, useRef } from 'react';
import type { Conversation, Identity } from '../../server/app/vocabulary.ts';
import { statementOf } from '../session/chat/statementOf.ts';
import { summaryOf } from '../session/chat/summary.ts';
import { unreadIn } from '../session/chat/unreadIn.ts';
import { useLatest } from '../session/chat/useLatest.ts';
import { useNewestMention } from '../session/chat/useMentions.ts';
import { useIsHistory } from '../session/devices/useIsHistory.ts';
import { calledBy, itemFor } from '../session/people/calledBy.ts';
import { useLock } from '../session/settings/Lock.ts';
import { hrefOf } from '../session/tab/route.ts';
import { dismissPushes, notificationsOn, notify } from '../settings/notifications.ts';

const TITLE = 'Countersign';

/** The unread count in the title, and notifications while the app is not in front. Of a muted chat, only a mention notifies. */
export function useAlerts(me: Identity, conversations: readonly Conversation[] | undefined): void {
  const readNewest = useLatest();
  const readMention = useNewestMention(me);
  const isHistory = useIsHistory(me.id);
  const { enabled: hasLock } = useLock();
  const isHeard = ({ chat }: Conversation): boolean => !me.muted.includes(chat.id);
  const unread = unreadIn(conversations?.filter(isHeard) ?? [], me.id);
  const known = useRef<{ user: string; latest: number }>(undefined);

  useEffect(() => {
    document.title = unread > 0 ? `(${unread}) ${TITLE}` : TITLE;
    return () => {
      document.title = TITLE;
    };
  }, [unread]);

  useEffect(() => {
    const dismiss = (): void => void dismissPushes().catch(() => undefined);
    if (document.hasFocus()) dismiss();
    addEventListener('focus', dismiss);
    return () => removeEventListener('focus', dismiss);
  }, []);

  async function announce(conversation: Conversation, since: number): Promise<void> {
    const { to, chat, group } = conversation;
    const mention = await readMention(conversation).catch(() => undefined);
    const mentioned = mention && mention.order > since;
    const latest = mentioned ? mention : isHeard(conversation) && (await readNewest(conversation));
    if (!latest) return;
    const statement = statementOf(latest);
    // What the user's other devices hand over, or have just written, is no news to them.
    if (statement && (statement.from.id === me.id || (await isHistory(statement.time)))) return;
    const place = { tag: `${me.id} ${chat.id}`, href: hrefOf({ view: 'chat', peer: to.id }) };
    // The system keeps notifications where no passphrase guards them.
    if (hasLock) return notify(TITLE, { ...place, body: 'New message' });
    const speaker =
      group && statement ? `${calledBy(me, statement.from)}${mentioned ? ' mentioned you' : ''}: ` : '';
    return notify(calledBy(me, to), { ...place, body: speaker + summaryOf(itemFor(me, latest)) });
  }

  const onConversations = useEffectEvent((all: readonly Conversation[]) => {
    const since = known.current?.user === me.id ? known.current.latest : Infinity;
    known.current = { user: me.id, latest: Math.max(0, ...all.map(({ chat }) => chat.latest)) };
    if (!notificationsOn() || document.hasFocus()) return;
    for (const each of all)
      if (each.chat.unread[me.id] && each.chat.latest > since) announce(each, since).catch(() => undefined);
  });
  useEffect(() => {
    if (conversations) onConversations(conversations);
  }, [conversations]);
}
