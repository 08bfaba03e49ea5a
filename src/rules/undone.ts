import { isMember } from '../messages/roster.ts';
import type { Party, Statement } from '../messages/statement.ts';
import type { Group } from './Group.ts';
import { seenAmong, type History } from './history.ts';

export interface Undone {
  name: string | undefined;
  add: Party[];
  remove: string[];
}

/**
 * What overruled rosters changed, and a roster that had not seen them has undone without meaning to. Where the two branches
 * differ about one person, a removal stands. Only the rosters that `count` are looked at.
 */
export async function undoneIn(
  history: History,
  group: Group,
  counts: (statement: Statement) => boolean,
): Promise<Undone | undefined> {
  const { standing, overruled } = group.branches;
  const [{ current }, [inForce]] = [group, standing];
  const candidates = overruled.filter(({ statement }) => counts(statement));
  if (!current || !inForce || candidates.length === 0) return undefined;
  const seen = await seenAmong(history, inForce, candidates);
  const lost = candidates.filter((each) => !seen.includes(each));
  const fork = standing.findLastIndex(({ id }) => lost.some(({ statement }) => statement.to.roster === id));
  const rivals = standing.slice(0, Math.max(0, fork)).map(({ roster }) => roster);

  const changes = new Map<string, Party | undefined>();
  let name = current.name;
  for (const { roster } of lost) {
    for (const { id } of roster.removed) changes.set(id, undefined);
    for (const each of roster.members) if (roster.added.includes(each.id)) changes.set(each.id, each);
    if (roster.renamed && !rivals.some(({ renamed }) => renamed)) ({ name } = roster);
  }
  const isOut = ({ id }: Party): boolean =>
    rivals.some(({ removed }) => isMember({ members: removed }, id)) ||
    [...lost, ...standing.slice(0, Math.max(0, fork))].some((each) => group.hasLeftUnder(id, each.id));
  const add = [...changes.values()].flatMap((each) =>
    each && !group.has(each.id) && !isOut(each) ? each : [],
  );
  const remove = [...changes].flatMap(([id, party]) =>
    !party && group.has(id) && id !== current.admin ? id : [],
  );
  const renamed = name !== current.name;
  return add.length + remove.length > 0 || renamed
    ? { name: renamed ? name : undefined, add, remove }
    : undefined;
}
