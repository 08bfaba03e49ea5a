import * as v from 'valibot';
import { sha256 } from '../crypto/sha256.ts';
import { CountersignError } from '../error.ts';
import { Sha256 } from './canonical.ts';
import { PartySchema, Username, type Party, type Statement } from './statement.ts';
import { quoted } from './visible.ts';

const MAX_MEMBERS = 256;

/** As anywhere in a body, a field that is not known is ignored. */
const Member = v.object(PartySchema.entries);

/** The whole group and what just changed, because a new member has no earlier roster to compare it with. */
export const RosterFields = v.object({
  name: Username,
  admin: Sha256,
  members: v.array(Member),
  added: v.array(Sha256),
  removed: v.array(Member),
  /** Those of the roster before who have since left by themselves. */
  left: v.array(Sha256),
  renamed: v.boolean(),
});

export type Roster = v.InferOutput<typeof RosterFields>;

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

export function without(roster: Roster, gone: readonly string[]): Roster {
  return { ...roster, members: roster.members.filter(({ id }) => !gone.includes(id)) };
}

/** `before` is without those who have left. */
export function nextRoster(
  before: Roster | undefined,
  next: Pick<Roster, 'name' | 'admin' | 'left'> & { members: readonly Party[] },
): Roster {
  const { name, admin, left } = next;
  const members = next.members.map(({ id, name }) => ({ id, name }));
  return {
    ...{ name, admin, members, left },
    added: members.filter(({ id }) => !before || !isMember(before, id)).map(({ id }) => id),
    removed: before?.members.filter(({ id }) => !isMember({ members }, id)) ?? [],
    renamed: !!before && before.name !== name,
  };
}

export function notAMember({ from, to }: Statement): never {
  throw new CountersignError('not-a-member', `${quoted(from.name)} is not a member of ${quoted(to.name)}.`);
}

/** Throws unless the sender is in the roster that the statement names, and calls the group by that roster's name. */
export function checkMember(statement: Statement, named: Roster): void {
  if (!isMember(named, statement.from.id)) notAMember(statement);
  if (statement.to.name !== named.name) notAllowed('It does not call the group by its name.');
}

/** Only the admin signs rosters, so they form one line. `before` is the roster that the statement names, if it is known. */
export async function checkRosterChange(
  statement: Statement,
  before: Roster | undefined,
  after: Roster,
): Promise<void> {
  const { from, to } = statement;
  const distinct = new Set(after.members.map(({ id }) => id)).size === after.members.length;
  if (!distinct || (after.members.length > 0 && !isMember(after, after.admin)))
    notAllowed('The roster contradicts itself.');
  if (from.id !== (before ?? after).admin)
    notAllowed('Only the group’s admin can rename it or change who else is in it.');
  if (to.roster === null && (to.name !== after.name || to.id !== (await groupId(from.id, statement.body)))) {
    notAllowed('This is not how a group is founded.');
  }
  if (!before && to.roster !== null) return;
  const changes = ({ added, removed, renamed }: Roster): string =>
    JSON.stringify([added, removed.map(({ id }) => id), renamed]);
  if (changes(after) !== changes(nextRoster(before && without(before, after.left), after)))
    notAllowed('The roster hides a change.');
}

export function notAllowed(message: string): never {
  throw new CountersignError('not-allowed', message);
}
