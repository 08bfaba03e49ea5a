import { setRelation } from '../../core/identity/choices.ts';
import { readRelaySecrets } from '../../core/identity/relaySecrets.ts';
import type { Core } from '../../core/stored/Core.ts';
import { chatId, isGroupChat } from '../../messages/chain.ts';
import type { Rows } from '../../storage/schema.ts';
import type { Card } from '../card.ts';
import type { Header } from '../packet.ts';
import { isPassOf } from '../pass.ts';
import type { Post } from '../Post.ts';

const MAX_REQUESTS = 50;

/**
 * Whether a signed packet may go on to the user's chat. A stranger leaves at most a request: their messages stay
 * with them, and come when they are accepted.
 */
export async function letIn({ core, cards, chats }: Post, header: Header, sender: Card): Promise<boolean> {
  const me = await core.directory.row(header.to);
  const relation = me.contacts[sender.id];
  const group = isGroupChat(header.chat);
  if (!group && header.chat !== chatId(me.id, sender.id)) return false;

  const known = group ? (await chats.read(header.chat)).group : undefined;
  const fellow = !!known?.everyone.includes(sender.id);
  const inGroup = fellow && known?.has(me.id);
  // Even a blocked member is heard in a shared group, because the others' messages follow theirs.
  if (relation === 'blocked' && !inGroup) return false;
  const invited = !group && relation !== 'accepted' && (await isInvited(core, me, header));
  const welcome = fellow || relation === 'accepted' || invited;
  const knocks =
    !group ||
    !!header.relays ||
    header.entries.some(({ statement }) => statement.includes('"type":"roster"'));
  const hasRoom = Object.values(me.contacts).filter((each) => each === 'request').length < MAX_REQUESTS;
  if (!welcome && !(knocks && hasRoom)) return false;

  await cards.keep(sender);
  if (invited) await setRelation(core, me.id, sender.id, 'accepted');
  if (!welcome && !relation) await setRelation(core, me.id, sender.id, 'request');
  return welcome;
}

/** By the user's invite, or by the user's own signature that the sender was a contact before a restore. */
async function isInvited(
  core: Core,
  me: Rows['users'],
  { from, invite, yourPass }: Header,
): Promise<boolean> {
  if (invite !== undefined && invite === (await readRelaySecrets(core, me)).invite) return true;
  const { keyring } = await core.directory.identity(me);
  return yourPass !== undefined && !!keyring && isPassOf(keyring, from, yourPass);
}
