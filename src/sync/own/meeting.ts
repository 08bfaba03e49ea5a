import { turnOf } from '../../core/admission/submission.ts';
import { historiesOf, joinHistories } from '../../core/identity/keyHistories.ts';
import {
  readRelaySecrets,
  withRelaySecrets,
  type RelaySecrets,
  type Seat,
} from '../../core/identity/relaySecrets.ts';
import type { Core } from '../../core/stored/Core.ts';
import { privateKeyLabel } from '../../core/stored/Directory.ts';
import { standByAllWrittenHere } from '../../core/writing/disputes.ts';
import { importSigningKey } from '../../crypto/keys.ts';
import { parseKeyRecord } from '../../messages/Keyring.ts';
import type { Rows } from '../../storage/schema.ts';
import type { Change } from '../../storage/Store.ts';
import { readCard, sinceOf, supersedes, type Card, type Circle } from '../card.ts';
import { deviceIn, including } from './circle.ts';
import { openHandover, type Handover } from './handover.ts';
import { revised } from './ownCard.ts';

type Row = Rows['users'];
type Linked = Card & { circle: Circle };

/** A retired key could name an epoch that none can exceed. */
const LAST_EPOCH = 2 ** 52;

/**
 * Takes in a card of the user's own that a relay holds. Only its signature counts, and never the relay's word. Says whether
 * the user can go on from here with the card that they then have.
 */
export async function meetOwnCard(core: Core, id: string, offered: string): Promise<boolean> {
  const theirs = await readCard(offered, id).catch(() => undefined);
  if (!theirs) return false;
  return core.store.exclusive(async () => {
    const stored = await core.directory.row(id);
    if (stored.moved !== undefined) return false;
    const { row, card: ours } = await revised(core, stored, {});
    const next = await rowAfter(core, row, ours, theirs);
    if (next && next.keyRecords !== row.keyRecords) await commitWithKeys(core, next);
    else if ((next ?? row) !== stored) await core.store.write([{ table: 'users', put: next ?? row }]);
    return !!next && next.moved === undefined;
  });
}

async function rowAfter(core: Core, row: Row, ours: Card, theirs: Card): Promise<Row | undefined> {
  if (ours.jws === theirs.jws) return row;
  const secrets = await readRelaySecrets(core, row);
  if (secrets.seat && ours.circle && ours.circle.id === theirs.circle?.id)
    return merged(core, row, { ...secrets, seat: secrets.seat }, ours as Linked, theirs as Linked);
  if (!supersedes(theirs, ours)) return supersedes(ours, theirs) ? row : undefined;
  const sameDevice = theirs.device === ours.device && !theirs.circle && !ours.circle;
  return sameDevice
    ? (await revised(core, row, { after: theirs.epoch })).row
    : { ...row, moved: theirs.epoch };
}

/** Two devices may each have changed the card. A key that this one lacks decides who is in the circle. */
async function merged(
  core: Core,
  row: Row,
  secrets: RelaySecrets & { seat: Seat },
  ours: Linked,
  theirs: Linked,
): Promise<Row | undefined> {
  const [ahead, behind] = [!theirs.keyring.continues(ours.keyring), !ours.keyring.continues(theirs.keyring)];
  if (ahead && !onlyReplaced(ours, theirs, secrets.seat)) {
    if (behind) return undefined;
    // Contacts look for a newer card only when they hear of a higher epoch.
    const isNew = secrets.seat.published < row.keyRecords.length && theirs.epoch < LAST_EPOCH;
    return isNew ? (await revised(core, row, { after: theirs.epoch })).row : row;
  }

  const [base, more] = behind ? [theirs.circle, []] : [ours.circle, theirs.circle.devices];
  const moved = theirs.circle.settled > ours.circle.settled;
  const { settled } = (moved ? theirs : ours).circle;
  const circle = including({ ...base, settled }, more, [...ours.circle.unlinked, ...theirs.circle.unlinked]);
  const handover = await openHandover(theirs, secrets.seat);
  const keyed = behind ? await withTheirKeys(core, row, theirs, handover) : row;
  if (!keyed || !deviceIn({ circle }, secrets.seat.id))
    return { ...row, moved: Math.max(theirs.epoch, ours.epoch) };

  const relay = moved && theirs.relay ? { url: theirs.relay, token: handover?.relay?.token } : undefined;
  const seat = { ...secrets.seat, names: { ...handover?.names, ...secrets.seat.names } };
  const rank = (card: Card): number[] => [sinceOf(card), card.epoch];
  const [lead, other] =
    behind || (!ahead && isAfter(rank(theirs), rank(ours))) ? [theirs, ours] : [ours, theirs];
  const joined = await withRelaySecrets(
    core,
    { ...keyed, card: lead.jws },
    { ...secrets, seat, ...(relay && { relay }) },
  );
  return (await revised(core, joined, { circle, after: other.epoch, moveTo: (moved ? theirs : ours).relay }))
    .row;
}

const isAfter = ([a = 0, b = 0]: number[], [c = 0, d = 0]: number[]): boolean => a > c || (a === c && b > d);

/**
 * Whether this device's further keys are plain replacements that the relay has yet to see. Then the other card is as good as
 * when they were made, and if it has a new key too, that was first. After a revocation or an unlinking, it may be a finder's.
 */
function onlyReplaced(ours: Linked, theirs: Linked, { published }: Seat): boolean {
  const isPlain = ({ record }: { record: string }, index: number): boolean =>
    record === theirs.keyRecords[index]?.record ||
    (index >= published && parseKeyRecord(record).type === 'succession');
  return (
    ours.keyRecords.every(isPlain) &&
    ours.circle.unlinked.every((id) => theirs.circle.unlinked.includes(id)) &&
    theirs.epoch < LAST_EPOCH
  );
}

async function withTheirKeys(
  { vault, directory }: Core,
  row: Row,
  theirs: Card,
  { privateKey }: Partial<Handover> = {},
): Promise<Row | undefined> {
  const { keyring, key } = await directory.identity(row);
  const current = theirs.keyring.current?.fingerprint ?? '';
  const next = { ...row, ...historiesOf(await joinHistories(theirs.keyring, keyring ?? theirs.keyring)) };
  if (key?.fingerprint === current) return next;
  const given = await importSigningKey(privateKey ?? '').catch(() => undefined);
  if (!privateKey || given?.publicKey.fingerprint !== current) return undefined;
  return { ...next, privateKey: await vault.seal(privateKeyLabel(current), privateKey) };
}

/** Writes a row whose keys come from another device. That could not stand by what it had not seen, so this one does. */
export async function commitWithKeys(core: Core, row: Row, also: Change[] = []): Promise<void> {
  const others = (await core.directory.all()).filter(({ id }) => id !== row.id);
  const user = await core.directory.identity(row);
  const turn = turnOf(core, [user, ...others]);
  await standByAllWrittenHere(turn, user, await core.directory.signingKey(user, row));
  await turn.staging.commit({ also: [...also, { table: 'users', put: row }], read: true });
  core.directory.forgetPrivateKeys();
}
