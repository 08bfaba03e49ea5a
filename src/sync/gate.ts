import { setRelation } from '../core/identity/choices.ts';
import { readRelaySecrets } from '../core/identity/relaySecrets.ts';
import type { Core } from '../core/stored/Core.ts';
import { chatId, isGroupChat } from '../messages/chain.ts';
import type { Card } from './card.ts';
import type { Cards } from './Cards.ts';
import type { Groups } from './Groups.ts';
import type { Header } from './packet.ts';

const MAX_REQUESTS = 50;

/**
 * Whether a signed packet may go on to the user's chat. A stranger leaves at most a request: their messages stay
 * with them, and come when they are accepted.
 */
export async function letIn(
  core: Core,
  cards: Cards,
  groups: Groups,
  header: Header,
  sender: Card,
): Promise<boolean> {
  const me = await core.directory.row(header.to);
  const relation = me.contacts[sender.id];
  const group = isGroupChat(header.chat);
  if (!group && header.chat !== chatId(me.id, sender.id)) return false;

  const known = group ? await groups.named(header.chat) : undefined;
  const fellow = !!known?.everyone.includes(sender.id);
  const inGroup = fellow && known?.has(me.id);
  // Even a blocked member is heard in a shared group, because the others' messages follow theirs.
  if (relation === 'blocked' && !inGroup) return false;
  const invited =
    !group && header.invite !== undefined && header.invite === (await readRelaySecrets(core, me)).invite;
  const welcome = fellow || relation === 'accepted' || invited;
  const knocks = !group || header.entries.some(({ statement }) => statement.includes('"type":"roster"'));
  const hasRoom = Object.values(me.contacts).filter((each) => each === 'request').length < MAX_REQUESTS;
  if (!welcome && !(knocks && hasRoom)) return false;

  await cards.keep(sender);
  if (invited && relation !== 'accepted') await setRelation(core, me.id, sender.id, 'accepted');
  if (!welcome && !relation) await setRelation(core, me.id, sender.id, 'request');
  return welcome;
}
