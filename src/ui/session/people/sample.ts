import { generateKey } from '../../../crypto/keys.ts';
import { nameKey } from '../../../messages/username.ts';
import { People } from '../../../server/app/People.ts';
import type { Server } from '../../../server/Server.ts';
import type { User } from '../../../server/User.ts';
import { sampleIds } from './sampleUsers.ts';

const SCRIPT = [
  ['buyer', 'Morning! Could you do 40 sourdough loaves for Friday?'],
  ['seller', 'We can. 40 loaves at €3.20 each, delivered by 7:00.'],
  ['seller', 'That comes to €128. Shall I book it?'],
  ['buyer', 'Agreed: 40 loaves for €128, Friday by 7:00.'],
  [
    'seller',
    'Booked. We have both signed that now. Press the small signature on any message to see its proof.',
  ],
] as const;

/** Makes two users with real keys, calls `onUsers`, and has them agree on an order. */
export async function createSample(
  server: Server,
  onUsers: (buyer: User, seller: User) => void,
): Promise<void> {
  const [first, second] = await Promise.all([generateKey(), generateKey()]);
  const buyer = await server.createUser(await freeName(server, 'Harbour Café'), first);
  const seller = await server.createUser(await freeName(server, 'Mill Lane Bakery'), second);
  sampleIds.set([sampleIds.get(), buyer.id, seller.id].join(' ').trim());
  onUsers(buyer, seller);
  for (const [speaker, text] of SCRIPT) {
    const [from, to] = speaker === 'buyer' ? [buyer, seller] : [seller, buyer];
    await (await from.chat(to.id)).send({ text });
  }
}

async function freeName(server: Server, wanted: string): Promise<string> {
  const users = await new People(server).all();
  let name = wanted;
  for (let count = 2; users.some((user) => nameKey(user.name) === nameKey(name)); count++)
    name = `${wanted} ${count}`;
  return name;
}
