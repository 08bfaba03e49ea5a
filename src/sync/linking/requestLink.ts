import type { RelayAddress } from '../../core/identity/relaySecrets.ts';
import type { Core } from '../../core/stored/Core.ts';
import { decrypt } from '../../crypto/aesGcm.ts';
import { toBytes, toText } from '../../crypto/bytes.ts';
import { CountersignError } from '../../error.ts';
import type { Party } from '../../messages/statement.ts';
import { wellFormed } from '../../storage/schema.ts';
import { readCard, signCard } from '../card.ts';
import { newThrowaway } from '../own/throwaway.ts';
import { unseal } from '../packet.ts';
import type { World } from '../relays/Connection.ts';
import type { Credentials } from '../relays/Line.ts';
import { deriveFrom, GRANT_LABEL, newCode } from './code.ts';
import { Errand } from './Errand.ts';
import { Grant, STATES, tooOld } from './Grant.ts';
import { join } from './joining.ts';
import { linkHash, REQUEST_MS } from './link.ts';

/** How long it tries to tell the relay that the request is over. */
const CLOSING_MS = 3000;

export interface LinkRequest {
  /** The link from its `#` on. */
  hash: string;
  code: string;
  expires: number;
  /** Resolves once the user is in this store. Their history comes as they stay connected. */
  user: Promise<Party>;
}

export interface Asking extends World {
  relay: RelayAddress;
  /** What the user's devices will call this one. */
  name: string;
  signal: AbortSignal;
}

/** Waits at a relay, as a throwaway user, for a grant from whoever has both the link and the code. Its keys are never stored. */
export async function requestLink(
  core: Core,
  { relay, name, signal, ...world }: Asking,
): Promise<LinkRequest> {
  const { fields, key, identity } = await newThrowaway('New device');
  const [code, made] = [newCode(), world.clock.now()];
  const secret = await deriveFrom(code, fields.id);
  const as = async (state: string, epoch: number): Promise<Credentials> => ({
    card: await readCard(await signCard({ ...fields, epoch, can: [state] }, key)),
    key,
  });

  let [grant, fail]: [(grant: Grant) => void, (reason: unknown) => void] = [() => undefined, () => undefined];
  const granted = new Promise<Grant>((resolve, reject) => ([grant, fail] = [resolve, reject]));
  async function open(sealed: Uint8Array): Promise<void> {
    const json = await decrypt(secret.key, GRANT_LABEL, toBytes(await unseal(sealed, [identity])));
    const given = wellFormed(Grant, JSON.parse(toText(json)));
    if (world.clock.now() > made + REQUEST_MS) fail(expired());
    else if (given) grant(given);
  }
  const waiting = await as(STATES.open, made);
  const errand = new Errand(relay, world, {
    credentials: () => Promise.resolve(waiting),
    onMail({ unread, connection }) {
      // Anyone who saw the link can write here, and is ignored.
      for (const [seq, sealed] of unread.splice(0))
        errand.turns.run(() => open(sealed).finally(() => connection.ack(seq)));
    },
  });
  const cancelTimer = world.clock.after(REQUEST_MS, () => fail(expired()));
  const giveUp = (): void => fail(signal.reason);
  signal.addEventListener('abort', giveUp);
  if (signal.aborted) giveUp();
  async function stopWaiting(): Promise<void> {
    cancelTimer();
    signal.removeEventListener('abort', giveUp);
    await errand.end();
  }

  errand.line.kept = true;
  try {
    await Promise.race([
      granted,
      errand.run((session) => (session.can('devices') ? Promise.resolve() : Promise.reject(tooOld()))),
    ]);
  } catch (error) {
    await stopWaiting();
    throw error;
  }

  async function finish(): Promise<Party> {
    let state: string = STATES.withdrawn;
    try {
      const user = await join(core, await granted.finally(stopWaiting), { id: fields.device, name, relay });
      state = STATES.linked;
      return user;
    } finally {
      await announce(relay, world, await as(state, made + 1));
    }
  }
  const user = finish();
  user.catch(() => undefined);
  return { hash: linkHash({ id: fields.id, check: secret.check }), code, expires: made + REQUEST_MS, user };
}

async function announce(relay: RelayAddress, world: World, credentials: Credentials): Promise<void> {
  const errand = new Errand(relay, world, { credentials: () => Promise.resolve(credentials) });
  const cancel = world.clock.after(CLOSING_MS, () => errand.line.close());
  await errand.run(() => Promise.resolve()).catch(() => undefined);
  cancel();
  await errand.end();
}

function expired(): CountersignError {
  return new CountersignError(
    'bad-link',
    'Nobody linked this device within ten minutes. Start again for a new code.',
  );
}
