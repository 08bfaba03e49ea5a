import type { RelayAddress } from '../../core/identity/relaySecrets.ts';
import type { Core } from '../../core/stored/Core.ts';
import { encrypt } from '../../crypto/aesGcm.ts';
import { toBytes } from '../../crypto/bytes.ts';
import { CountersignError } from '../../error.ts';
import { readCard, type Card } from '../card.ts';
import { deviceIn } from '../own/circle.ts';
import { meetOwnCard } from '../own/meeting.ts';
import { credentialsOf, ownCard } from '../own/ownCard.ts';
import { seal } from '../packet.ts';
import type { World } from '../relays/Connection.ts';
import type { Session } from '../relays/Session.ts';
import { deriveFrom, GRANT_LABEL } from './code.ts';
import { Errand } from './Errand.ts';
import { STATES, tooOld } from './Grant.ts';
import { makeGrant, privateKeyOf } from './makeGrant.ts';
import { REQUEST_MS, type Link } from './link.ts';

const ANSWER_MS = 45_000;
const LOOK_MS = 250;

export interface Granting extends World {
  relay: RelayAddress;
  link: Link;
  code: string;
  /** What the user's devices will call this one, if it is their first. */
  name: string;
  signal?: AbortSignal | undefined;
}

/** Hands a user to the device that shows a link and a code. Gives that device's id once the user's card lists it. */
export async function grantLink(core: Core, user: string, granting: Granting): Promise<string> {
  const { relay, link, code, name, signal, ...world } = granting;
  await privateKeyOf(core, user);
  const { check, key } = await deriveFrom(code, link.id);
  if (check !== link.check)
    throw new CountersignError(
      'wrong-code',
      'This is not the code that goes with the link. Check both on the new device.',
    );

  const caller = {
    credentials: () => credentialsOf(core, user, relay.url),
    onHeldCard: (held: string) => meetOwnCard(core, user, held),
  };
  const request = await Errand.once(relay, world, caller, (session) =>
    openRequest(session, link, world.clock.now()),
  );
  // This may make a new card, with which the relay ends every connection that has the old one.
  const grant = await makeGrant(core, user, name);
  const sealed = await seal(await encrypt(key, GRANT_LABEL, toBytes(JSON.stringify(grant))), request);
  signal?.throwIfAborted();

  const errand = new Errand(relay, world, caller);
  try {
    await errand.run((session) => session.send(request.id, sealed));
    for (const until = world.clock.now() + ANSWER_MS; world.clock.now() < until;) {
      await new Promise<void>((resolve) => world.clock.after(LOOK_MS, resolve));
      signal?.throwIfAborted();
      const state = await errand.run((session) => stateOf(core, user, session, link)).catch(() => undefined);
      if (deviceIn(await ownCard(core, user), request.device)) return request.device;
      if (state === STATES.withdrawn)
        throw new CountersignError('bad-link', 'The new device could not take the user. It says why.');
    }
    throw new CountersignError(
      'bad-link',
      'The new device has not answered. Keep its page open: it may still be linked.',
    );
  } finally {
    await errand.end();
  }
}

async function openRequest(session: Session, { id }: Link, now: number): Promise<Card> {
  if (!session.can('devices')) throw tooOld();
  const jws = await session.lookup(id);
  if (jws === undefined)
    throw new CountersignError(
      'bad-link',
      `The new device is not waiting at your relay. Give it this one: ${session.address.url}`,
    );
  const request = await readCard(jws, id);
  if (request.can?.[0] === STATES.linked)
    throw new CountersignError('bad-link', 'This link has been used. Each works once.');
  if (request.can?.[0] !== STATES.open || now > request.epoch + REQUEST_MS)
    throw new CountersignError(
      'bad-link',
      'This link has expired. Start again on the new device, and check both clocks.',
    );
  return request;
}

/** It also takes in the user's own card, in case nothing else keeps them connected. */
async function stateOf(
  core: Core,
  user: string,
  session: Session,
  { id }: Link,
): Promise<string | undefined> {
  await meetOwnCard(core, user, (await session.lookup(user)) ?? '');
  return (await readCard((await session.lookup(id)) ?? '', id)).can?.[0];
}
