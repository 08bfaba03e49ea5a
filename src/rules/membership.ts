import { chainOf, covers, furthest, linksOf, type VersionVector } from '../messages/chain.ts';
import { isMember } from '../messages/roster.ts';
import type { Statement } from '../messages/statement.ts';
import type { Group } from './Group.ts';
import type { History, Signed } from './history.ts';

/** Positions in a chat, both included. */
export interface Span {
  first: number;
  last: number;
}

/** The positions that a user may see: from each joining to each leaving. One that goes on ends at `open`. */
export function spansOf({ events }: Group, user: string, open: number): Span[] {
  const spans: Span[] = [];
  for (const { position, roster } of events) {
    const going = spans.find(({ last }) => last === open);
    if (isMember(roster, user) && !going) spans.push({ first: position, last: open });
    if (!isMember(roster, user) && going) going.last = position;
  }
  return spans;
}

/** Whether a statement was written to a user. One that crossed with their joining was not, so they do not get its words. */
export function wasFor(user: string, { id, statement }: Signed, group: Group | undefined): boolean {
  if (!group) return true;
  const own = group.rosters.get(id);
  const members = own
    ? [...own.members, ...own.removed]
    : group.rosters.get(statement.to.roster ?? '')?.members;
  return !!members && isMember({ members }, user);
}

/** A time that two people were in a group together. They share the statements past `floor`, up to `ceiling`. */
export interface Period {
  /** The position at which it began. */
  since: number;
  /** The statement with which it began. An overruling roster has not seen it. */
  start?: Signed;
  floor: VersionVector;
  /** It rests on or ends with a roster that never counted here, so no later period waits for it. */
  overruled?: boolean;
  /** With the statement that parted them. Absent while they are still together. */
  end?: { ceiling: VersionVector; parting: Signed };
}

export const ALWAYS: Period[] = [{ since: 1, floor: {} }];

/** Each runs from the later of their joinings until either's leaving, by what those statements had seen. Oldest first. */
export async function periodsOf(history: History, group: Group, me: string, peer: string): Promise<Period[]> {
  const periods: Period[] = [];
  for (const event of group.events) {
    const together = isMember(event.roster, me) && isMember(event.roster, peer);
    const open = periods.find(({ end }) => !end);
    const rejoins = !!group.rosters.get(event.id)?.added.includes(peer) && open?.since !== event.position;
    if (open && (!together || rejoins)) {
      open.end = await endAt(history, event, upTo(open.start));
      // The other may only hold a place for an overruled roster, and then never confirms it.
      open.overruled = open.since === event.position || (together && event.overruled);
    }
    if (together && (!open || rejoins))
      periods.push({ since: event.position, start: event, floor: await seenBy(history, event) });
  }
  // Whoever seemed to go first may turn out to be in the group after all. What keeps the two apart then came later.
  const last = periods.at(-1);
  const parting = group.has(peer)
    ? group.leavings.find(({ statement }) => statement.from.id === me)
    : group.has(me) && group.partingOf(peer);
  if (last?.end && parting && !covers(last.end.ceiling, parting.statement))
    last.end = await endAt(history, parting, last.end.ceiling);
  return periods;
}

function upTo(signed: Signed | undefined): VersionVector {
  return signed ? { [chainOf(signed.statement)]: signed.statement.seq } : {};
}

async function endAt(history: History, parting: Signed, atLeast: VersionVector = {}): Promise<Period['end']> {
  return {
    parting,
    ceiling: furthest(atLeast, await seenBy(history, parting), upTo(parting)),
  };
}

/**
 * Joining again skips all that came before, so a period is not begun until the one before is confirmed to its end, or
 * the other has begun it through someone else.
 */
export function periodInTurn(periods: readonly Period[], confirmed: VersionVector): Period | undefined {
  const begun = periods.findLastIndex(
    ({ start, overruled }) => !overruled && start && covers(confirmed, start.statement),
  );
  const isDue = ({ end, overruled }: Period): boolean =>
    !end || (!overruled && !covers(confirmed, end.parting.statement));
  return periods.slice(Math.max(0, begun)).find(isDue) ?? periods.at(-1);
}

export function isWithin({ floor, end }: Period, statement: Statement): boolean {
  return !covers(floor, statement) && (!end || covers(end.ceiling, statement));
}

/**
 * How much of a statement someone gets. `early` and `past` ones go without their bodies, with the word that they were
 * not written to that user: they crossed with their joining, or came before it. `unsure` is the same without that word.
 */
export type Share = 'whole' | 'early' | 'past' | 'unsure';

/** `periods` are the user's times in the group. Nothing for a statement from after they went. */
export async function shareWith(
  history: History,
  user: string,
  signed: Signed,
  group: Group,
  periods: readonly Period[],
): Promise<Share | undefined> {
  const { id, statement } = signed;
  const latest = periods.at(-1);
  if (periods.some(({ end }) => end?.parting.id === id) || statement.from.id === user) return 'whole';
  if (!latest || (latest.end && !covers(latest.end.ceiling, statement))) return undefined;
  // A roster still names those who have left, so it alone does not show that they were there.
  const wasOut = group.hasEverLeft(user) && !periods.some((period) => isWithin(period, statement));
  if (wasFor(user, signed, group) && !wasOut) return 'whole';
  const joinedSince = group.events.some(
    (event) =>
      event.position >= (group.opening?.position ?? 0) && group.rosters.get(event.id)?.added.includes(user),
  );
  if (!group.rosters.has(statement.to.roster ?? '') && !joinedSince) return 'unsure';
  if (covers(latest.floor, statement)) return 'past';
  if (!(await followsStart(history, statement, latest))) return 'early';
  // A member cannot go on from an overruled roster without seeing that it is overruled.
  return group.rosters.has(id) && !latest.end ? 'whole' : 'unsure';
}

/** What follows a joining did not cross with it, whichever roster it names. A proof could not pass it off as early. */
async function followsStart(
  history: History,
  statement: Statement,
  { start, floor }: Period,
): Promise<boolean> {
  const ids = new Set(linksOf(statement));
  for (const id of ids) {
    if (id === start?.id) return true;
    const linked = await history.find(id);
    if (linked && !covers(floor, linked)) for (const link of linksOf(linked)) ids.add(link);
  }
  return false;
}

async function seenBy(history: History, { statement }: Signed): Promise<VersionVector> {
  const seen = await Promise.all(linksOf(statement).map((id) => history.find(id)));
  return furthest(...seen.map((each) => (each ? { [chainOf(each)]: each.seq } : {})));
}
