import { register } from '../../../core/identity/registration.ts';
import type { Core } from '../../../core/stored/Core.ts';
import { named } from '../../../core/stored/Directory.ts';
import { deliver } from '../../../core/writing/sending.ts';
import { generateKey } from '../../../crypto/keys.ts';
import type { Party } from '../../../messages/statement.ts';

const SCRIPT = [
  ['buyer', 'Morning! Could you do 40 sourdough loaves for Friday?'],
  ['seller', 'We can. 40 loaves at €3.20 each, delivered by 7:00.'],
  ['seller', 'That comes to €128. Shall I book it?'],
  ['buyer', 'Agreed: 40 loaves for €128, Friday by 7:00.'],
  ['seller', 'Booked. We have both signed that now. Press the seal on any message to see its proof.'],
] as const;

/** Makes two users with real keys, calls `onUsers`, and has them agree on an order. */
export async function createSample(
  core: Core,
  onUsers: (buyer: Party, seller: Party) => void,
): Promise<void> {
  const [first, second] = await Promise.all([generateKey(), generateKey()]);
  const buyer = await register(core, await freeName(core, 'Harbour Café'), first);
  const seller = await register(core, await freeName(core, 'Mill Lane Bakery'), second);
  onUsers(buyer, seller);
  for (const [speaker, text] of SCRIPT) {
    const [from, to] = speaker === 'buyer' ? [buyer, seller] : [seller, buyer];
    await deliver(core, { from, to }, () => ({ type: 'text', fields: { text } }));
  }
}

async function freeName({ directory }: Core, wanted: string): Promise<string> {
  const users = await directory.rows();
  let name = wanted;
  for (let count = 2; named(users, name); count++) name = `${wanted} ${count}`;
  return name;
}
