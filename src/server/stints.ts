import { chainOf, linksOf } from '../messages/chain.ts';
import type { Group, GroupEvent } from '../messages/Group.ts';
import { isMember } from '../messages/roster.ts';
import { parseStatement, type Statement } from '../messages/statement.ts';
import type { Core } from './Core.ts';
import { covers, furthest, type Reach } from './deliveries.ts';
import { findEntry } from './entries.ts';

/** A time that two people were in a group together. They share the statements past `floor`, up to `ceiling`. */
export interface Stint {
  floor: Reach;
  /** With the statement that parted them. Absent while they are still together. */
  end?: { ceiling: Reach; parting: Statement };
}

/** Each runs from the other's joining until either's leaving, by what those statements had seen. Oldest first. */
export async function stintsOf(core: Core, group: Group, me: string, peer: string): Promise<Stint[]> {
  const stints: Stint[] = [];
  let joining: GroupEvent | undefined;
  for (const event of group.events) {
    const together = isMember(event.roster, me) && isMember(event.roster, peer);
    const joins = !!group.rosters.get(event.id)?.added.includes(peer);
    if (joins) joining = event;
    const open = stints.find(({ end }) => !end);
    if (open && (!together || joins)) {
      const { statement: parting } = event;
      open.end = {
        parting,
        ceiling: furthest(await seenBy(core, event), { [chainOf(parting)]: parting.seq }),
      };
    }
    if (together && (!open || joins)) stints.push({ floor: joining ? await seenBy(core, joining) : {} });
  }
  return stints;
}

/** Joining again skips all that came before, so a stint is not begun until the one before is confirmed to its end. */
export function stintInTurn(stints: readonly Stint[], confirmed: Reach): Stint | undefined {
  return stints.find(({ end }) => !end || !covers(confirmed, end.parting)) ?? stints.at(-1);
}

export function isWithin({ floor, end }: Stint, statement: Statement): boolean {
  return !covers(floor, statement) && (!end || covers(end.ceiling, statement));
}

/** A statement that crossed with someone's joining was not written to them, so they do not get its words. */
export function wasFor(user: string, statement: Statement, group: Group | undefined): boolean {
  if (!group || statement.type === 'roster') return true;
  const named = group.rosters.get(statement.to.roster ?? '');
  return !!named && isMember(named, user);
}

async function seenBy({ store }: Core, { statement }: GroupEvent): Promise<Reach> {
  const rows = await Promise.all(linksOf(statement).map((id) => findEntry(store, id)));
  const seen = rows.flatMap((row) => (row ? parseStatement(row.statement) : []));
  return furthest(...seen.map((each) => ({ [chainOf(each)]: each.seq })));
}
