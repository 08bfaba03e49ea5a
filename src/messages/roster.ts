import * as v from 'valibot';
import { sha256 } from '../crypto/sha256.ts';
import { CountersignError } from '../error.ts';
import { Sha256 } from './canonical.ts';
import { PartySchema, Username, type Party } from './statement.ts';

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
  /** Members who were once out, so that an old leaving of theirs does not count. The first release did not say. */
  returned: v.optional(v.array(Sha256)),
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
