import type { Spoken } from '../../../rules/history.ts';
import { Messages } from '../../../server/app/Messages.ts';

/** Why an answer does not count, if it does not. */
export async function whyUncounted(
  messages: Messages,
  { id, statement }: Spoken,
): Promise<string | undefined> {
  const answers = (await messages.find(statement.target ?? ''))?.thread?.answers ?? [];
  const isAmong = (some: readonly Spoken[]): boolean => some.some((each) => each.id === id);
  const outcome = answers.find(({ first }) => isAmong(first))?.answer;
  if (outcome === 'approved' || outcome === 'declined') return undefined;
  if (outcome) return 'nothing shows that it was the first answer';
  return answers.some(({ later }) => isAmong(later))
    ? 'only the first answer counts'
    : 'there is no request here that it answers';
}
