import { expected } from '../error.ts';
import { ABSENT, rosterOf } from '../messages/body.ts';
import { Group } from '../messages/Group.ts';
import { checkMember, checkRosterChange, notAllowed } from '../messages/roster.ts';
import { checkTarget } from '../messages/thread.ts';
import { describeLine } from './describe.ts';
import type { ProofLine } from './LineCheck.ts';
import type { Report } from './Report.ts';

/** Applies the Server's rules on who may post, edit or change a roster, as far as the proof holds what they need. */
export async function checkRights(lines: readonly ProofLine[], report: Report): Promise<void> {
  const byId = new Map(lines.map((each) => [each.id, each]));
  const group = new Group();
  let unchecked: number | undefined;

  for (const { id, line, claimed: statement, signed, withheld, content = ABSENT } of lines) {
    if (!statement || !signed) continue;
    if (withheld && statement.type === 'roster')
      report.fault('body-removed', `The roster in ${describeLine(line, statement)} is left out.`, line);
    const named = group.rosters.get(statement.to.roster ?? '');
    const roster = rosterOf(content);
    try {
      const target = statement.target === undefined ? undefined : byId.get(statement.target);
      if (target?.claimed && target.signed) checkTarget(statement, target.claimed);
      if (named) checkMember(statement, named);
      // From its founding on, a proof with nothing wrong so far holds every roster that the group had.
      else if (statement.to.roster && lines[0]?.claimed?.to.roster === null && report.integrity === 'intact')
        notAllowed('It names a roster that the group never had.');
      if (roster && (named || statement.to.roster === null))
        await checkRosterChange(statement, named, roster);
    } catch (error) {
      report.fault(
        'not-allowed',
        `The Server would have refused ${describeLine(line, statement)}. ${expected(error).message}`,
        line,
      );
      continue;
    }
    if (!named && statement.to.roster) unchecked ??= line;
    if (group.current && !group.has(statement.from.id) && statement.type !== 'receipt') {
      report.remark(
        'former-member',
        `The sender of ${describeLine(line, statement)} was no longer in the group at that point.`,
        line,
      );
    }
    group.add({ id, statement, content }, line);
  }
  if (unchecked) {
    report.remark(
      'roster-outside',
      `The roster that line ${unchecked} was signed under is not in this proof, so it does not show who was a member then.`,
      unchecked,
    );
  }
}
