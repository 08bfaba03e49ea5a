import { useEffect, useEffectEvent, useRef } from 'react';
import type { Conversation, Identity } from '../../server/app/vocabulary.ts';
import { statementOf } from '../session/chat/statementOf.ts';
import { summaryOf } from '../session/chat/summary.ts';
import { unreadIn } from '../session/chat/unreadIn.ts';
import { useLatest } from '../session/chat/useLatest.ts';
import { useIsHistory } from '../session/devices/useIsHistory.ts';
import { useLock } from '../session/settings/Lock.ts';
import { hrefOf } from '../session/tab/route.ts';
import { dismissPushes, notificationsOn, notify } from '../settings/notifications.ts';

const TITLE = 'Countersign';

/** The unread count in the title, and notifications while the app is not in front. Muted chats are left out of both. */
export function useAlerts(me: Identity, conversations: readonly Conversation[] | undefined): void {
  const readNewest = useLatest();
  const isHistory = useIsHistory(me.id);
  const { enabled: hasLock } = useLock();
  const waiting =
    conversations?.filter(({ chat }) => chat.unread[me.id] && !me.muted.includes(chat.id)) ?? [];
  const unread = unreadIn(waiting, me.id);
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

  async function announce(conversation: Conversation): Promise<void> {
    const { to, chat, group } = conversation;
    const latest = await readNewest(conversation);
    if (!latest) return;
    const statement = statementOf(latest);
    // What the user's other devices hand over, or have just written, is no news to them.
    if (statement && (statement.from.id === me.id || (await isHistory(statement.time)))) return;
    const place = { tag: `${me.id} ${chat.id}`, href: hrefOf({ view: 'chat', peer: to.id }) };
    // The system keeps notifications where no passphrase guards them.
    if (hasLock) return notify(TITLE, { ...place, body: 'New message' });
    const speaker = group ? `${statement?.from.name ?? ''}: ` : '';
    return notify(to.name, { ...place, body: speaker + summaryOf(latest) });
  }

  const onConversations = useEffectEvent((all: readonly Conversation[]) => {
    const since = known.current?.user === me.id ? known.current.latest : Infinity;
    known.current = { user: me.id, latest: Math.max(0, ...all.map(({ chat }) => chat.latest)) };
    if (!notificationsOn() || document.hasFocus()) return;
    for (const each of waiting) if (each.chat.latest > since) announce(each).catch(() => undefined);
  });
  useEffect(() => {
    if (conversations) onConversations(conversations);
  }, [conversations]);
}
