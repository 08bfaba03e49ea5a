import { identityToRecipient } from 'age-encryption';
import { updateUser } from '../../core/identity/choices.ts';
import {
  readRelaySecrets,
  updateRelaySecrets,
  withRelaySecrets,
  type RelaySecrets,
} from '../../core/identity/relaySecrets.ts';
import type { Core } from '../../core/stored/Core.ts';
import type { SigningKey } from '../../crypto/keys.ts';
import { CountersignError } from '../../error.ts';
import type { Rows } from '../../storage/schema.ts';
import {
  ABILITIES,
  CARD_VERSION,
  knowsDevices,
  readCard,
  signCard,
  sinceOf,
  type Card,
  type CardFields,
  type Circle,
} from '../card.ts';
import { deviceIn, sameCircle } from './circle.ts';
import { sealHandover } from './handover.ts';
import { withNewKey } from './sealingKeys.ts';

type Row = Rows['users'];

/** The user's card as one of their devices holds it. */
export interface Own extends Card {
  /** This device among the card's boxes, and in chains. */
  here: string;
  chain: string;
}

export interface Revision {
  /** An epoch that it has to exceed. */
  after?: number | undefined;
  /** The relay to name, if a card is made anyway. */
  relay?: string | undefined;
  /** The relay that the user is on from now on. */
  moveTo?: string | undefined;
  renew?: boolean;
  /** In place of the last card's. */
  circle?: Circle | undefined;
}

/** The user's card, made anew if their key or device has changed, or if the revision asks for what it does not say. */
export function ownCard(core: Core, id: string, revision: Revision = {}): Promise<Own> {
  return core.store.exclusive(async () => {
    const before = await core.directory.row(id);
    const { row, card } = await revised(core, before, revision);
    if (row !== before) await core.store.write([{ table: 'users', put: row }]);
    return card;
  });
}

/** What the user signs in with. `relay` is their own. */
export async function credentialsOf(
  core: Core,
  id: string,
  relay: string,
): Promise<{ card: Own; key: SigningKey }> {
  if ((await core.directory.row(id)).moved !== undefined)
    throw new CountersignError('not-allowed', 'This device no longer has the user.');
  const card = await ownCard(core, id, { relay });
  const row = await core.directory.row(id);
  return { card, key: await core.directory.signingKey(await core.directory.identity(row)) };
}

export function cardIn({ id, card }: Row): Promise<Card | undefined> {
  return readCard(card ?? '', id).catch(() => undefined);
}

/** As `ownCard`, for a row that is yet to be written. Call it inside `store.exclusive`. */
export async function revised(core: Core, row: Row, revision: Revision): Promise<{ row: Row; card: Own }> {
  const { after = 0 } = revision;
  const key = await core.directory.signingKey(await core.directory.identity(row), row);
  const old = await cardIn(row);
  const { secrets, chain, ...state } = await stateOf(core, row, old, revision);
  const kept = revision.moveTo ?? old?.relay;
  const relay = state.circle ? kept : (revision.moveTo ?? revision.relay ?? kept);
  const here = secrets.seat?.id ?? chain;
  const outline = ({ device, circle, relay: url }: Pick<CardFields, 'device' | 'circle' | 'relay'>): string =>
    String([device, url, circle?.devices.map((each) => each.id)]);
  const alike =
    old?.keyRecords.length === row.keyRecords.length &&
    old.keyring.current?.fingerprint === key.publicKey.fingerprint &&
    outline(old) === outline({ ...state, relay: kept }) &&
    (!revision.moveTo || knowsDevices(old));
  if (
    alike &&
    old.epoch > after &&
    old.sealingKey === state.sealingKey &&
    sameCircle(old.circle, state.circle)
  )
    return { row, card: { ...old, here, chain } };

  // A restored backup does not know the epochs since, and the clock is its best guess at being above them.
  const epoch = Math.max(Date.now(), after + 1, (old?.epoch ?? 0) + 1);
  const { id, name, publicKeys, keyRecords } = row;
  const jws = await signCard(
    {
      ...{ v: CARD_VERSION, id, name, publicKeys, keyRecords, ...state, epoch, relay, can: ABILITIES },
      since: alike && (state.circle ?? old.epoch > after) ? sinceOf(old) : epoch,
      handover: state.circle && (await handoverFor(core, row, secrets, { circle: state.circle, relay })),
    },
    key,
  );
  return {
    row: await withRelaySecrets(core, { ...row, card: jws }, secrets),
    card: { ...(await readCard(jws)), here, chain },
  };
}

type State = Pick<CardFields, 'device' | 'sealingKey' | 'circle'> & { secrets: RelaySecrets; chain: string };

/** What the card should say of this device. One that its circle no longer lists starts again alone. */
async function stateOf(core: Core, row: Row, old: Card | undefined, revision: Revision): Promise<State> {
  const [stored, chain] = [await readRelaySecrets(core, row), await core.device()];
  const circle = revision.circle ?? old?.circle;
  const entry = deviceIn({ circle }, stored.seat?.id);
  const keys = row.publicKeys.length;
  // Whoever stole a signing key probably has the sealing key too, so they change together.
  const fit = (entry?.keys ?? old?.publicKeys.length) === keys && stored.sealingKeys.length > 0;
  const secrets = { ...stored, ...((!fit || revision.renew) && (await withNewKey(stored, Date.now()))) };
  const sealingKey = await identityToRecipient(secrets.sealingKeys[0] ?? '');
  if (!circle || !entry)
    return { device: chain, sealingKey, chain, secrets: { ...secrets, seat: undefined } };

  const same = entry.sealingKey === sealingKey && entry.chain === chain;
  const own = same
    ? entry
    : { ...entry, chain, keys, sealingKey, dated: Math.max(Date.now(), entry.dated + 1) };
  const devices = circle.devices.map((each) => (each === entry ? own : each));
  const [first = own] = devices;
  return { device: first.id, sealingKey: first.sealingKey, circle: { ...circle, devices }, chain, secrets };
}

async function handoverFor(
  core: Core,
  row: Row,
  { seat, home, relay: chosen }: RelaySecrets,
  { circle, relay }: { circle: Circle; relay: string | undefined },
): Promise<string> {
  const behind = circle.devices.some(({ keys }) => keys < row.publicKeys.length);
  const user = await core.directory.identity(row);
  const names = Object.entries(seat?.names ?? {}).filter(([id]) => deviceIn({ circle }, id));
  return sealHandover(
    {
      names: Object.fromEntries(names),
      relay: [chosen, home].find((each) => each?.url === relay),
      privateKey: behind ? await core.directory.privateKey(user, row) : undefined,
    },
    circle,
  );
}

/** Takes a user back from wherever they moved to, and so from every other device. */
export async function moveHere(core: Core, id: string): Promise<void> {
  await updateRelaySecrets(core, id, () => ({ seat: undefined }));
  await ownCard(core, id, { after: (await core.directory.row(id)).moved });
  await updateUser(core, id, () => ({ moved: undefined }));
}
