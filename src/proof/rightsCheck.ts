import { ABSENT } from '../messages/body.ts';
import { linksOf } from '../messages/chain.ts';
import { Conduct } from '../rules/Conduct.ts';
import type { Group, GroupEvent } from '../rules/Group.ts';
import { seenAmong, type History, type Signed } from '../rules/history.ts';
import type { Stretch } from '../rules/Stretch.ts';
import { describeLine, describeLines } from './describe.ts';
import type { ProofLine } from './LineCheck.ts';
import type { Report } from './Report.ts';

/** Applies the Server's rules on who may post, edit or change a roster, as far as the proof holds what they need. */
export async function checkRights(
  lines: readonly ProofLine[],
  stretch: Stretch,
  history: History,
  report: Report,
): Promise<void> {
  const conduct = new Conduct();
  const { group } = conduct;
  const voided: number[] = [];
  let placeholders: Set<string> | undefined;
  let unchecked: number | undefined;

  for (const each of lines) {
    const { id, line, claimed: statement, withheld, content = ABSENT } = each;
    if (!statement || !each.signed) continue;
    const { type, from, to } = statement;
    const where = (): string => describeLine(line, statement);
    const named = group.rosters.has(to.roster ?? '');
    const parting =
      named && !group.has(from.id) && type !== 'receipt' ? partingOf(group, from.id) : undefined;
    const fault = await conduct.judge({ id, statement, content });
    if (fault && withheld && to.roster !== undefined) {
      each.void = true;
      voided.push(line);
    } else if (fault?.code === 'fork')
      report.fault(
        'forked',
        `The sender signed two histories: ${where()} does not continue their chain.`,
        line,
      );
    // Where something is already wrong, that may be why a roster is not here.
    else if (fault && (report.integrity === 'intact' || named || !to.roster))
      report.fault('not-allowed', `The Server would have refused ${where()}. ${fault.message}`, line);
    if (fault) continue;

    const before = !named && (stretch.mayBeEarly({ id, statement }) || conduct.isFounded) && line > 1;
    if (
      withheld &&
      type === 'roster' &&
      !before &&
      !each.dispute &&
      !(line > 1 && (placeholders ??= placeholdersIn(lines)).has(id))
    )
      report.fault('body-removed', `The roster in ${where()} is left out.`, line);
    if (!named && to.roster) unchecked ??= line;
    if (parting) {
      // The exporter chooses the order of lines, and an admin can sign a removal afterwards.
      each.parted = { knowing: await hadSeen(history, { id, statement }, parting) };
      const message = each.parted.knowing
        ? `The sender of ${where()} was no longer in the group at that point.`
        : `An earlier line takes the sender of ${where()} out of the group. Nothing shows that line ${line} was written after that.`;
      report.remark('former-member', message, line);
    }
  }
  if (voided.length > 0) {
    const message = `The signer of ${describeLines(voided)} had no right to it. It has no effect, and is here only because others signed after it.`;
    report.remark('void', message, voided[0]);
  }
  if (unchecked) {
    report.remark(
      'roster-outside',
      `The roster that line ${unchecked} was signed under is not in this proof, so it does not show who was a member then.`,
      unchecked,
    );
  }
}

/** What a line follows and no shown line names as its roster. A roster among these may be here only to hold a place. */
function placeholdersIn(lines: readonly ProofLine[]): Set<string> {
  const ids = new Set(lines.flatMap(({ claimed }) => (claimed ? linksOf(claimed) : [])));
  for (const { claimed, withheld } of lines) if (!withheld) ids.delete(claimed?.to.roster ?? '');
  return ids;
}

/** What put a user out of the group, and the roster that keeps them out. */
function partingOf(group: Group, user: string): GroupEvent[] {
  return [group.partingOf(user), group.events.findLast(({ id }) => id === group.inForce)].flatMap(
    (each) => each ?? [],
  );
}

async function hadSeen(history: History, signed: Signed, all: readonly Signed[]): Promise<boolean> {
  return (await seenAmong(history, signed, all)).length === all.length;
}
