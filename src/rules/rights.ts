import { CountersignError } from '../error.ts';
import { isComposed, rosterOf } from '../messages/body.ts';
import { chainOf, chatOf } from '../messages/chain.ts';
import { groupId, isMember, nextRoster, without, type Roster } from '../messages/roster.ts';
import type { Statement } from '../messages/statement.ts';
import { quoted } from '../messages/visible.ts';
import type { Spoken } from './history.ts';

/** What a statement names by hash, as far as it is at hand. What is not at hand cannot count against it. */
export interface Named {
  prev?: Statement;
  target?: Statement;
  roster?: Roster;
}

/**
 * Who may say what. It depends only on the statement and what that names, so everyone who has those agrees, whenever
 * and in whatever order they came.
 */
export async function rightsFault(
  { statement, content }: Spoken,
  { prev, target, roster }: Named,
): Promise<CountersignError | undefined> {
  if (prev && (chainOf(prev) !== chainOf(statement) || prev.seq !== statement.seq - 1))
    return new CountersignError('fork', 'It does not continue its sender’s chain.');
  if (roster && !isMember(roster, statement.from.id)) return notAMember(statement);
  const next = rosterOf(content);
  const fault =
    (target && targetFault(statement, target)) ??
    (roster && faultUnder(roster, statement)) ??
    (next && (await rosterFault(statement, roster, next)));
  return fault === undefined ? undefined : notAllowed(fault);
}

/** Why a statement may not be about this target, if it may not. */
export function targetFault({ type, from, to }: Statement, target: Statement): string | undefined {
  const own = from.id === target.from.id;
  const wrongKind = `This kind of message takes no ${type}.`;
  if (chatOf({ from, to }) !== chatOf(target)) return 'It is about a message of another chat.';
  switch (type) {
    case 'affirm':
      return own ? undefined : 'Only its author can stand by a statement.';
    case 'edit':
    case 'withdraw':
      if (!own) return `Only its author can ${type} a message.`;
      return isComposed(target.type) && (type === 'withdraw' || target.type !== 'voice')
        ? undefined
        : wrongKind;
    case 'answer':
    case 'reaction':
      if (own && type === 'answer') return 'Nobody can answer their own request.';
      return isComposed(target.type) || target.type === 'edit' ? undefined : wrongKind;
    default:
      return undefined;
  }
}

export const ONLY_THE_ADMIN = 'Only the group’s admin can rename it or change who else is in it.';

function faultUnder({ name, admin }: Roster, { type, from, to }: Statement): string | undefined {
  if (to.name !== name) return 'It does not call the group by its name.';
  if (type === 'leave' && from.id === admin) return 'An admin leaves by handing the group over.';
  return type === 'roster' && from.id !== admin ? ONLY_THE_ADMIN : undefined;
}

async function rosterFault(
  { from, to, body }: Statement,
  before: Roster | undefined,
  after: Roster,
): Promise<string | undefined> {
  const distinct = new Set(after.members.map(({ id }) => id)).size === after.members.length;
  if (!distinct || (after.members.length > 0 && !isMember(after, after.admin)))
    return 'The roster contradicts itself.';
  if (to.roster === null) {
    if (from.id !== after.admin) return ONLY_THE_ADMIN;
    if (to.name !== after.name || to.id !== (await groupId(from.id, body)))
      return 'This is not how a group is founded.';
  } else if (!before) return undefined;
  const changes = ({ added, removed, renamed }: Roster): string =>
    JSON.stringify([added, removed.map(({ id }) => id), renamed]);
  return changes(after) === changes(nextRoster(before && without(before, after.left), after))
    ? undefined
    : 'The roster hides a change.';
}

export function notAMember({ from, to }: Statement): CountersignError {
  return new CountersignError('not-a-member', `${quoted(from.name)} is not a member of ${quoted(to.name)}.`);
}

export function notAllowed(message: string): CountersignError {
  return new CountersignError('not-allowed', message);
}
