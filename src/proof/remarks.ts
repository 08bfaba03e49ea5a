import { isMessage, rosterOf } from '../messages/body.ts';
import { linksOf } from '../messages/chain.ts';
import { isMember } from '../messages/roster.ts';
import type { Statement } from '../messages/statement.ts';
import { quoted } from '../messages/visible.ts';
import { describeLine, describeLines } from './describe.ts';
import type { ProofLine, SpokenLine } from './LineCheck.ts';
import type { Report } from './Report.ts';

/** What a reader must know even of a proof that is intact. */
export function remarkOnExtent(lines: readonly ProofLine[], isRange: boolean, report: Report): void {
  const withheld = lines.filter((each) => each.withheld && each.signed).map(({ line }) => line);
  if (withheld.length > 0) {
    report.remark(
      'withheld',
      `The content of ${describeLines(withheld)} is withheld or erased. The signatures there still hold.`,
      withheld[0],
    );
  }
  const [first, last] = [lines[0], lines.at(-1)];
  if (!first?.claimed || !last) return;
  const end = describeLine(last.line, last.claimed);
  if (isRange) {
    const before =
      linksOf(first.claimed).length > 0
        ? `, number ${first.claimed.seq} of its sender’s chain, after earlier messages`
        : '';
    report.remark(
      'range',
      `This is part of a chat. It starts at ${describeLine(1, first.claimed)}${before}, and ends at ${end}.`,
      1,
    );
  }
  report.remark(
    'ends',
    `More may have been said after line ${last.line}, the last. A proof cannot rule that out.`,
    last.line,
  );
}

/** The lines that someone other than their sender has countersigned. Each reader's last receipt gets a remark. */
export function findReceipted(lines: readonly SpokenLine[], report: Report): Set<number> {
  const byId = new Map(lines.map((each) => [each.id, each]));
  // In a large group, a receipt names only those who have written lately.
  const receipts = new Map<string, { last: SpokenLine; seen: string[] }>();
  for (const each of lines.filter(({ content }) => content.kind === 'receipt')) {
    const { from, seen: named } = each.statement;
    const seen = receipts.get(from.id)?.seen ?? [];
    seen.push(...named);
    receipts.set(from.id, { last: each, seen });
  }

  // In a group, a reader's `seen` also leads to what was said before they joined.
  function wasFor({ statement: { to }, content }: SpokenLine, receipt: Statement): boolean {
    const own = rosterOf(content);
    if (own && !isMember({ members: [...own.members, ...own.removed] }, receipt.from.id)) return false;
    const named = rosterOf(byId.get(to.roster ?? '')?.content);
    return named ? isMember(named, receipt.from.id) : to.roster === receipt.to.roster;
  }

  const receipted = new Set<number>();
  for (const { last, seen } of receipts.values()) {
    const { statement: receipt, line } = last;
    const had = chainsUpTo(seen, byId);
    for (const each of missedBy(receipt.from.id, lines, byId)) had.delete(each);
    const covered = [...had]
      .filter(
        (each) =>
          isMessage(each.statement.type) &&
          each.statement.from.id !== receipt.from.id &&
          wasFor(each, receipt),
      )
      .map((each) => each.line)
      .sort((a, b) => a - b);
    for (const each of covered) receipted.add(each);
    if (covered.length > 0)
      report.remark(
        'receipt',
        `${quoted(receipt.from.name)} signed a receipt for ${describeLines(covered)}.`,
        line,
      );
  }
  return receipted;
}

/** These lines, and all before them in their chains. */
function chainsUpTo(ids: readonly string[], byId: ReadonlyMap<string, SpokenLine>): Set<SpokenLine> {
  const found = new Set<SpokenLine>();
  for (const id of ids)
    for (let each = byId.get(id); each && !found.has(each); each = byId.get(each.statement.prev ?? ''))
      found.add(each);
  return found;
}

/** What was said between a user's leaving and their return. Its roster still names them, but they were not sent it. */
function missedBy(
  user: string,
  lines: readonly SpokenLine[],
  byId: ReadonlyMap<string, SpokenLine>,
): SpokenLine[] {
  const leavings = lines.filter(({ statement }) => statement.type === 'leave' && statement.from.id === user);
  if (leavings.length === 0) return [];
  return lines
    .filter(({ content }) => rosterOf(content)?.added.includes(user))
    .flatMap(({ statement }) => {
      const before = chainsUpTo(linksOf(statement), byId);
      const left = leavings.filter((each) => before.has(each));
      const had = chainsUpTo(
        left.flatMap((each) => linksOf(each.statement)),
        byId,
      );
      return left.length > 0 ? [...before].filter((each) => !had.has(each)) : [];
    });
}
