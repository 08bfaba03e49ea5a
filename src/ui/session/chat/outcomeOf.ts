import type { Awaited } from '../../../rules/awaited.ts';
import type { Thread } from '../../../rules/thread.ts';

/** How a request stands. It is "approved" only if all who were asked have approved its newest version. */
export function outcomeOf({ answers, withdrawal }: Thread, { waiting, gone }: Awaited): string {
  if (withdrawal) return withdrawal.dispute ? 'Withdrawal disputed' : 'Request withdrawn';
  const given = answers.filter(({ current, disputed }) => current && !disputed);
  const [first] = given;
  if (!first) return gone.length > 0 && waiting.length === 0 ? 'Request not answered' : 'Approval requested';
  const alike = given.every(({ answer }) => answer === first.answer);
  const verb =
    alike && (first.answer === 'approved' || first.answer === 'declined') ? first.answer : 'answered';
  const asked = given.length + waiting.length + gone.length;
  if (given.length < asked) return `${given.length} of ${asked} ${verb}`;
  return alike ? `Request ${verb}` : 'Answers differ';
}
