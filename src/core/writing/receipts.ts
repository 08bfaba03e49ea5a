import { chatOf } from '../../messages/chain.ts';
import type { Payload } from '../../messages/conversion.ts';
import type { Group } from '../../rules/Group.ts';
import { hasLazyReceipts, receiptNames } from '../../rules/receipts.ts';
import { takeTurn } from '../admission/submission.ts';
import { receiptedUpTo, unreceipted } from '../reading/owed.ts';
import { withoutUnread, type Chat } from '../stored/chats.ts';
import { readComing } from '../stored/coming.ts';
import type { Core } from '../stored/Core.ts';
import { withId } from '../stored/Directory.ts';
import { signed, type Route } from './sending.ts';

/** Notes that a user has been shown a chat up to a position, and signs a receipt unless they have turned that off. */
export function markRead(core: Core, route: Route, position: number): Promise<void> {
  return takeTurn(core, async (turn) => {
    const reader = withId(turn.users, 'sender', route.from);
    const chat = await turn.staging.chat(chatOf(route));
    const group = route.to.roster === undefined ? undefined : await turn.staging.group(chat.id);
    const member = !group || group.has(reader.id);
    // A receipt covers all that is stored, so it has to wait until the newer messages have been shown too.
    if (member && Object.values(chat.spoke).some((spoken) => spoken > position)) return;
    const signs = member && reader.receipts && reader.moved === undefined && reader.key;
    const receipt = signs && (await receiptFor(core, chat, group, reader.id));
    if (receipt) {
      await turn.admission.admit(await signed(turn, route, receipt));
      await turn.staging.commit();
    } else if (chat.unread[reader.id]) {
      await core.store.write([{ table: 'chats', put: withoutUnread(chat, reader.id) }]);
    }
  });
}

/** It leaves out whoever's message is still on its way here, which cannot have been read. */
async function receiptFor(
  core: Core,
  chat: Chat,
  group: Group | undefined,
  reader: string,
): Promise<Payload | undefined> {
  const arriving = new Set((await readComing(core.store, chat)).map(({ statement }) => statement.from.id));
  if (unreceipted(chat, reader).every((author) => arriving.has(author))) return undefined;
  const named = hasLazyReceipts(group) ? receiptNames(chat.spoke, receiptedUpTo(chat, reader)) : undefined;
  function names(chain: string): boolean {
    const [user = ''] = chain.split('/');
    return user === reader ? !named : !arriving.has(user) && (named?.has(user) ?? true);
  }
  return { type: 'receipt', fields: { status: 'read' }, names };
}
