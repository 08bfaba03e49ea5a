import { rosterOf } from '../messages/body.ts';
import { linksOf } from '../messages/chain.ts';
import type { Group } from '../messages/Group.ts';
import { checkMember, checkRosterChange, notAllowed, notAMember } from '../messages/roster.ts';
import type { Spoken } from '../messages/thread.ts';
import { unknownUser } from './Directory.ts';

/** What is known about a statement from the way in which it came. */
export interface Leeway {
  /** A current member or a backup has it. So it counts even if it crossed with its sender's removal. */
  vouched?: boolean;
  /** It crossed with a local user's joining. It comes without its body, only because later statements follow it. */
  early?: boolean;
  /** It comes from a backup, whose history of a group may have begun with a user who was since removed. */
  restored?: boolean;
}

/** Whether it is the roster with which this browser's history of the group starts, or starts again. */
function isJoining(
  group: Group,
  { content }: Spoken,
  locals: readonly string[],
  { restored }: Leeway,
): boolean {
  const added = rosterOf(content)?.added ?? [];
  return (
    added.some((user) => restored === true || locals.includes(user)) &&
    locals.every((user) => !group.has(user) || added.includes(user))
  );
}

export function isEarly(group: Group, { statement, content }: Spoken, { early = false }: Leeway): boolean {
  return (
    early && content.kind === 'absent' && !!group.current && !group.rosters.has(statement.to.roster ?? '')
  );
}

/** Whether a link may lead to a statement that this browser does not have, because it came before joining. */
export function mayLack(
  group: Group,
  spoken: Spoken,
  locals: readonly string[],
  leeway: Leeway,
): (link: string) => boolean {
  const excused = isJoining(group, spoken, locals, leeway)
    ? linksOf(spoken.statement)
    : isEarly(group, spoken, leeway)
      ? spoken.statement.seen
      : [];
  return (link) => group.beforeJoining.has(link) || excused.includes(link);
}

/** Throws unless the sender has the right to sign this in the group. */
export async function checkGroupRights(
  group: Group,
  spoken: Spoken,
  locals: readonly string[],
  leeway: Leeway,
): Promise<void> {
  const { statement } = spoken;
  const { from, to } = statement;
  const next = rosterOf(spoken.content);
  const named = group.rosters.get(to.roster ?? '');
  // No roster here can show its sender's right to it, so it rests on the word of a member.
  if (isEarly(group, spoken, leeway)) return leeway.vouched ? undefined : notAMember(statement);
  if (named) checkMember(statement, named);
  else if (!next || (to.roster === null ? !!group.current : !isJoining(group, spoken, locals, leeway)))
    unknownUser('receiver', to.name);
  if (named && !group.has(from.id) && !leeway.vouched) notAMember(statement);

  if (statement.type === 'leave' && from.id === named?.admin)
    notAllowed('An admin leaves by handing the group over.');
  if (!next) return;
  await checkRosterChange(statement, named, next);
  const present = locals.some((user) => group.has(user));
  if (present && from.id !== group.current?.admin)
    notAllowed('Only the group’s admin can rename it or change who else is in it.');
  if (present && named && !next.left.every((user) => !group.has(user)))
    notAllowed('The roster drops a member who has not left.');
}
