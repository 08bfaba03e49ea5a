import { readRelaySecrets, secretsOf, withRelaySecrets } from '../../core/identity/relaySecrets.ts';
import type { Core } from '../../core/stored/Core.ts';
import { randomId } from '../../crypto/bytes.ts';
import { CountersignError } from '../../error.ts';
import { MAX_DEVICES } from '../../messages/limits.ts';
import { ownCard, revised, type Own } from '../own/ownCard.ts';
import { arrivalFrom } from '../siblings/arrival.ts';
import type { Grant } from './Grant.ts';
import { newSeat } from './joining.ts';

/** Throws for a user whose key is kept outside, or revoked. */
export async function privateKeyOf({ directory }: Core, user: string): Promise<string> {
  return directory.privateKey(await directory.identity(await directory.row(user)));
}

/** `name` is what the user's devices will call this one, if it is their first. */
export async function makeGrant(core: Core, user: string, name: string): Promise<Grant> {
  const own = await withCircle(core, user, name);
  if (own.boxes.length >= MAX_DEVICES)
    throw new CountersignError('too-large', 'Five devices are the most. Unlink one first.');
  const { names = {} } = (await secretsOf(core, user)).seat ?? {};
  return {
    card: own.jws,
    privateKey: await privateKeyOf(core, user),
    names,
    arrival: await arrivalFrom(core, user, own.here),
  };
}

/** The user's card, with this device as its circle's first if it has none. */
async function withCircle(core: Core, user: string, name: string): Promise<Own> {
  const card = await ownCard(core, user);
  if (card.circle) return card;
  const { seat, device } = await newSeat(card, card.here, name);
  return core.store.exclusive(async () => {
    const before = await core.directory.row(user);
    const secrets = await readRelaySecrets(core, before);
    const circle = { id: randomId(), devices: [{ ...device, dated: card.epoch }], unlinked: [], settled: 0 };
    const { row, card: own } = secrets.seat
      ? await revised(core, before, {})
      : await revised(core, await withRelaySecrets(core, before, { ...secrets, seat }), { circle });
    await core.store.write([{ table: 'users', put: row }]);
    return own;
  });
}
