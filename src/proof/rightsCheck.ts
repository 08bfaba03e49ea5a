import { expected } from '../error.ts';
import { rosterOf } from '../messages/body.ts';
import { checkMember, checkRosterChange, type SignedRoster } from '../messages/roster.ts';
import { checkTarget } from '../messages/thread.ts';
import { describeLine } from './describe.ts';
import type { ProofLine } from './LineCheck.ts';
import type { Report } from './Report.ts';

/** Applies the Server's rules on who may post, edit or change a roster, as far as the proof holds what they need. */
export async function checkRights(lines: readonly ProofLine[], report: Report): Promise<void> {
  const byId = new Map(lines.map((each) => [each.id, each]));
  let inForce: SignedRoster | undefined;
  let unchecked: number | undefined;

  for (const { id, line, claimed: statement, signed, content } of lines) {
    if (!statement || !signed) continue;
    const roster = rosterOf(content);
    try {
      const target = statement.target === undefined ? undefined : byId.get(statement.target);
      if (target?.claimed && target.signed) checkTarget(statement, target.claimed);
      if (inForce) checkMember(statement, inForce);
      if (roster && (inForce || statement.to.roster === null))
        await checkRosterChange(statement, inForce?.roster, roster);
      if (!inForce && statement.to.roster) unchecked ??= line;
    } catch (error) {
      report.fault(
        'not-allowed',
        `The Server would have refused ${describeLine(line, statement)}. ${expected(error).message}`,
        line,
      );
      continue;
    }
    if (statement.type === 'roster') inForce = roster && { id, roster };
  }
  if (unchecked) {
    report.remark(
      'roster-outside',
      `The roster that line ${unchecked} was signed under is not in this proof, so it does not show who was a member then.`,
      unchecked,
    );
  }
}
