import { chatOf } from '../../messages/chain.ts';
import { takeTurn } from '../admission/submission.ts';
import { withoutUnread, type Chat } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import { withId } from '../stored/Directory.ts';
import { signed, type Route } from './sending.ts';

/** Whether someone else has written since the user's last receipt. */
export function owesReceipt({ spoke, receipts }: Chat, user: string): boolean {
  return Object.entries(spoke).some(([id, position]) => id !== user && position > (receipts[user] ?? 0));
}

/** Notes that a user has been shown a chat up to a position, and signs a receipt unless they have turned that off. */
export function markRead(core: Core, route: Route, position: number): Promise<void> {
  return takeTurn(core, async (turn) => {
    const reader = withId(turn.users, 'sender', route.from);
    const chat = await turn.staging.chat(chatOf(route));
    // A receipt covers all that is stored, so it has to wait until the newer messages have been shown too.
    const member = route.to.roster === undefined || (await turn.staging.group(chat.id)).has(reader.id);
    if (member && Object.values(chat.spoke).some((spoken) => spoken > position)) return;
    if (
      member &&
      reader.receipts &&
      reader.moved === undefined &&
      reader.key &&
      owesReceipt(chat, reader.id)
    ) {
      await turn.admission.admit(await signed(turn, route, { type: 'receipt', fields: { status: 'read' } }));
      await turn.staging.commit();
    } else if (chat.unread[reader.id]) {
      await core.store.write([{ table: 'chats', put: withoutUnread(chat, reader.id) }]);
    }
  });
}
