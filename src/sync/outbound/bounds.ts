import { siblingDevice } from '../../core/stored/deliveries.ts';
import { chainOf, furthest, type Head, type Heads, type VersionVector } from '../../messages/chain.ts';
import type { Group } from '../../rules/Group.ts';
import { fairShare } from '../../rules/links.ts';
import { ALWAYS, periodInTurn, periodsOf, wasFor, type Period } from '../../rules/membership.ts';
import type { Snapshot } from '../Chats.ts';

/** Anyone can start any number of chains, and every packet has to fit a frame. */
const REACH = { each: 200, all: 3000 };

/** Of every chain, and of those that a packet has room for. Each of a group's channels needs the same. */
type Vectors = Record<'all' | 'own', VersionVector>;
const vectors = new WeakMap<Heads, Vectors>();

/** The statements of a chat that may go to someone now: those past `floor`, up to `ceiling`. */
export interface Bounds {
  me: string;
  peer: string;
  floor: VersionVector;
  ceiling: VersionVector;
  /** What they are told has been stored here. */
  reach: VersionVector;
  /** All the times that the two were in the chat together, which of them this is, and whether a later one waits for it. */
  periods: Period[];
  period: number;
  behind: boolean;
  group?: Group;
  /** Leavings that crossed with their joining. Whoever left does not know of them, so the others have to tell them. */
  unaware: VersionVector;
}

/** Nothing if the two were never in the chat together. */
export async function boundsOf(
  { chat, group, history }: Snapshot,
  { me, peer }: { me: string; peer: string },
  confirmed: VersionVector,
): Promise<Bounds | undefined> {
  const periods = group ? await periodsOf(history, group, me, peer) : ALWAYS;
  const period = periodInTurn(periods, confirmed);
  if (!period) return undefined;
  const crossed = period.end ? [] : (group?.leavings.filter((each) => !wasFor(peer, each, group)) ?? []);
  const { all, own } = vectorsOf(chat.heads);
  // Whoever is out themselves may have to confirm a removal that crossed with their own leaving.
  const parted = group?.has(me) ? periods.at(-1)?.end?.ceiling : undefined;
  const shared = Object.entries(own).flatMap(([chain, seq]) =>
    confirmed[chain] ? [[chain, Math.min(seq, confirmed[chain])] as const] : [],
  );
  return {
    ...{ me, peer, group, periods },
    unaware: furthest(...crossed.map(({ statement }) => ({ [chainOf(statement)]: statement.seq }))),
    floor: period.floor,
    // A device confirms no more chains than fit a packet, and must not be asked about the rest for ever.
    ceiling: period.end?.ceiling ?? (siblingDevice(peer) ? own : all),
    // A member tells nothing of later times to someone who is out, beyond confirming what that one has too.
    reach: parted ? furthest(parted, Object.fromEntries(shared)) : own,
    period: periods.indexOf(period),
    behind: period !== periods.at(-1),
  };
}

function vectorsOf(heads: Heads): Vectors {
  const known = vectors.get(heads);
  if (known) return known;
  const entries = Object.entries(heads);
  const made = { all: vectorOf(entries), own: vectorOf(fairShare(entries, REACH)) };
  vectors.set(heads, made);
  return made;
}

function vectorOf(heads: readonly (readonly [string, Head])[]): VersionVector {
  return Object.fromEntries(heads.map(([chain, { seq }]) => [chain, seq]));
}

/** The part of a vector whose chains begin so: a user's, or one device's. */
export function chainsOf(vector: VersionVector, prefix: string): VersionVector {
  return Object.fromEntries(Object.entries(vector).filter(([chain]) => chain.startsWith(prefix)));
}
