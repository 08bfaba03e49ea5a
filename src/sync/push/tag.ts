import { sha256 } from '../../crypto/sha256.ts';
import { toCanonical } from '../../messages/canonical.ts';
import { TAG_LENGTH } from './Subscription.ts';

/** It differs for each receiver, so equal tags do not show who is in a group. Without a chat, it stands for the user. */
export async function tagOf(user: string, chat = ''): Promise<string> {
  return (await sha256(toCanonical({ v: 'countersign-push/1', user, chat }))).slice(0, TAG_LENGTH);
}
