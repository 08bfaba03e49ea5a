import { isMember, type Roster } from '../messages/roster.ts';
import type { Party } from '../messages/statement.ts';
import type { Thread } from './thread.ts';

/** Those who were asked and have not answered a request's newest version. */
export interface Awaited {
  waiting: Party[];
  /** They have left the group since. */
  gone: Party[];
}

/** The newest version, with an answer that they stand by. Someone whose only answer is disputed may give another. */
export function hasAnswered({ answers }: Thread, user: string): boolean {
  return answers.some(({ from, current, disputed }) => current && !disputed && from.id === user);
}

/** In a group, `group` is its roster now, and `rosters` has the one that the request was sent under. */
export function awaitedIn(
  thread: Thread,
  { group, rosters }: { group?: Roster; rosters?: ReadonlyMap<string, Roster> },
): Awaited {
  const { from, to } = (thread.versions[0] ?? thread.latest).statement;
  const receivers = group ? (rosters?.get(to.roster ?? '') ?? group).members : [to];
  const unanswered = receivers.filter(
    ({ id }) => !thread.withdrawn && id !== from.id && !hasAnswered(thread, id),
  );
  const gone = unanswered.filter(({ id }) => group && !isMember(group, id));
  return { gone, waiting: unanswered.filter((each) => !gone.includes(each)) };
}
