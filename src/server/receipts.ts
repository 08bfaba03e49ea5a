import { chainOf, chatOf } from '../messages/chain.ts';
import { readChat, withoutUnread, type Chat } from './chats.ts';
import type { Core } from './Core.ts';
import { withId } from './Directory.ts';
import { findEntry } from './entries.ts';
import { sees, type View } from './groups.ts';
import { inspect, inspectSpan } from './inspection.ts';
import { signed, type Route } from './sending.ts';
import { takeTurn } from './submission.ts';

/** For each chain, the last number that someone else has countersigned. */
type Receipted = ReadonlyMap<string, number>;

/** Whether someone else has written since the user's last receipt. */
export function owesReceipt({ spoke, receipts }: Chat, user: string): boolean {
  return Object.entries(spoke).some(([id, position]) => id !== user && position > (receipts[user] ?? 0));
}

/** Notes that a user has been shown a chat up to a position, and signs a receipt unless they have turned that off. */
export function markRead(core: Core, route: Route, position: number): Promise<void> {
  return takeTurn(core, async (turn) => {
    const reader = withId(turn.users, 'sender', route.from);
    const chat = await turn.admission.chat(chatOf(route));
    // A receipt covers all that is stored, so it has to wait until the newer messages have been shown too.
    const member = route.to.roster === undefined || (await turn.admission.group(chat.id)).has(reader.id);
    if (member && Object.values(chat.spoke).some((spoken) => spoken > position)) return;
    if (
      member &&
      reader.receipts &&
      reader.moved === undefined &&
      reader.key &&
      owesReceipt(chat, reader.id)
    ) {
      await turn.admission.admit(await signed(turn, route, { type: 'receipt', fields: { status: 'read' } }));
      await turn.admission.commit();
    } else if (chat.unread[reader.id]) {
      await core.store.write([{ table: 'chats', put: withoutUnread(chat, reader.id) }]);
    }
  });
}

/**
 * What the newest receipts of the others, or of those among them, cover. The summary only says where to look; what is
 * found there is verified.
 */
export async function readReceipted(
  core: Core,
  view: View,
  me: string,
  among?: readonly string[],
): Promise<Receipted> {
  const counts = (reader: string): boolean => reader !== me && (among?.includes(reader) ?? true);
  const receipted = new Map<string, number>();
  const others = Object.entries((await readChat(core.store, view.chat)).receipts).filter(
    ([reader, position]) => counts(reader) && sees(view, position),
  );
  // A receipt covers all that came before it, so the newest is enough, and one more in case that fails its check.
  for (const position of others
    .map(([, each]) => each)
    .sort((a, b) => a - b)
    .slice(-2)) {
    const receipt = (await inspectSpan(core, view.chat, position, position))[0]?.verified;
    if (receipt?.content.kind !== 'receipt' || !counts(receipt.statement.from.id)) continue;
    const rows = await Promise.all(receipt.statement.seen.map((id) => findEntry(core.store, id)));
    for (const { verified } of await inspect(core, rows.filter(Boolean))) {
      if (verified) receipted.set(chainOf(verified.statement), verified.statement.seq);
    }
  }
  return receipted;
}
