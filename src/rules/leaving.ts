import { isMember } from '../messages/roster.ts';
import type { Signed } from './history.ts';
import type { Opening, Place, RosterTree } from './RosterTree.ts';

export type Leaving = Signed & Place;

/**
 * A leaving may cross with any number of rosters. It lapses once one of those has added its signer again, or has
 * handed them the group, which would otherwise have no admin.
 */
export function stillCounts(leaving: Leaving, tree: RosterTree): boolean {
  const { from, to } = leaving.statement;
  const before = new Set(tree.ancestry(to.roster));
  const lineage = tree.lineage(tree.inForce?.id);
  const since = lineage.filter((each) => !before.has(each));
  if (since.some(({ roster }) => roster.added.includes(from.id) || roster.admin === from.id)) return false;
  const opening = tree.inForce?.opening;
  return !opening || since.length < lineage.length || !lapsedUnseen(leaving, opening, tree);
}

/** The rosters between a leaving and an opening that still names its signer are not at hand. Did one add them again? */
function lapsedUnseen(
  { id, statement, position, lapsed }: Leaving,
  opening: Opening,
  tree: RosterTree,
): boolean {
  const { from, to, prev, time } = statement;
  if (tree.lineage(tree.inForce?.id).some((each) => each.id === lapsed)) return true;
  // Whatever else says that it lapsed may have rested on a branch that no longer counts.
  if (tree.get(opening.id)?.roster.returned?.includes(from.id) === false) return false;
  if (lapsed !== undefined || opening.before.has(id)) return true;
  const later = tree.all.filter((each) => tree.lineage(each.id).some((one) => one.id === to.roster));
  if (later.some(({ roster }) => !isMember(roster, from.id))) return true;
  // One that was here before the opening had probably reached the admin too, unless the opening cannot have seen it.
  const resumed =
    tree.openings.find((each) => each.statement.to.roster === opening.statement.to.roster) ?? opening;
  return position < resumed.position && !opening.before.has(prev ?? '') && time <= opening.statement.time;
}
