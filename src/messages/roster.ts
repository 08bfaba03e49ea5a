import * as v from 'valibot';
import { sha256 } from '../crypto/sha256.ts';
import { CountersignError } from '../error.ts';
import { Sha256 } from './canonical.ts';
import { PartySchema, Username, type Party, type Statement } from './statement.ts';
import { quoted } from './visible.ts';

export const MAX_MEMBERS = 256;

/** The whole group and what just changed, because a new member has no earlier roster to compare it with. */
export const RosterFields = v.object({
  name: Username,
  admin: Sha256,
  members: v.array(PartySchema),
  added: v.array(Sha256),
  removed: v.array(PartySchema),
  renamed: v.boolean(),
});

export type Roster = v.InferOutput<typeof RosterFields>;

/** A roster, and the id of the statement that holds it. */
export interface SignedRoster {
  id: string;
  roster: Roster;
}

/** Tied to its founder and first roster, so nobody else can found a group with the same id. */
export function groupId(founder: string, bodyHash: string): Promise<string> {
  return sha256(`group/${founder}/${bodyHash}`);
}

export function isMember({ members }: Pick<Roster, 'members'>, user: string): boolean {
  return members.some(({ id }) => id === user);
}

export function checkRosterSize({ members }: Pick<Roster, 'members'>): void {
  if (members.length > MAX_MEMBERS)
    throw new CountersignError('too-large', 'A group has at most 256 members.');
}

export function nextRoster(
  before: Roster | undefined,
  name: string,
  members: readonly Party[],
  admin: string,
): Roster {
  const now = { members: members.map(({ id, name }) => ({ id, name })) };
  return {
    name,
    admin,
    ...now,
    added: members.filter(({ id }) => !before || !isMember(before, id)).map(({ id }) => id),
    removed: before?.members.filter(({ id }) => !isMember(now, id)) ?? [],
    renamed: !!before && before.name !== name,
  };
}

/** Throws unless the sender was a member, under the roster in force and under the group's own name. */
export function checkMember({ from, to }: Statement, inForce: SignedRoster): void {
  if (!isMember(inForce.roster, from.id)) {
    throw new CountersignError(
      'not-a-member',
      `${quoted(from.name)} is not a member of ${quoted(inForce.roster.name)}.`,
    );
  }
  if (to.roster !== inForce.id || to.name !== inForce.roster.name)
    notAllowed('It was signed under a roster that is not in force.');
}

/** The admin may change anything. Any other member may only leave. */
export async function checkRosterChange(
  statement: Statement,
  before: Roster | undefined,
  after: Roster,
): Promise<void> {
  const { from, to } = statement;
  const { added, removed, renamed } = nextRoster(before, after.name, after.members, after.admin);
  const honest =
    JSON.stringify([added, removed.map(({ id }) => id), renamed]) ===
    JSON.stringify([after.added, after.removed.map(({ id }) => id), after.renamed]);
  const distinct = new Set(after.members.map(({ id }) => id)).size === after.members.length;
  if (!honest || !distinct || (after.members.length > 0 && !isMember(after, after.admin)))
    notAllowed('The roster contradicts itself.');
  if (!before) {
    const founded =
      to.roster === null && to.name === after.name && after.admin === from.id && isMember(after, from.id);
    if (!founded || to.id !== (await groupId(from.id, statement.body)))
      notAllowed('This is not how a group is founded.');
    return;
  }
  const onlyLeaves =
    added.length === 0 &&
    !renamed &&
    after.admin === before.admin &&
    removed.map(({ id }) => id).join() === from.id;
  if (from.id !== before.admin && !onlyLeaves)
    notAllowed('Only the group’s admin can rename it or change who else is in it.');
}

function notAllowed(message: string): never {
  throw new CountersignError('not-allowed', message);
}
