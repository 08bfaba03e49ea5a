import { isMessage, rosterOf } from '../messages/body.ts';
import { chainOf, linksOf } from '../messages/chain.ts';
import { isMember } from '../messages/roster.ts';
import type { Statement } from '../messages/statement.ts';
import { targetFault } from '../messages/thread.ts';
import { quoted } from '../messages/visible.ts';
import { describeLine, describeLines } from './describe.ts';
import type { ProofLine } from './LineCheck.ts';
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
export function findReceipted(lines: readonly ProofLine[], report: Report): Set<number> {
  const byId = new Map(lines.map((each) => [each.id, each]));
  const receipts = new Map<string, ProofLine>();
  for (const each of lines)
    if (each.claimed && each.content?.kind === 'receipt') receipts.set(each.claimed.from.id, each);

  // In a group, a reader's `seen` also leads to what was said before they joined.
  function wasFor({ to }: Statement, receipt: Statement): boolean {
    const named = rosterOf(byId.get(to.roster ?? '')?.content);
    return named ? isMember(named, receipt.from.id) : to.roster === receipt.to.roster;
  }

  const receipted = new Set<number>();
  for (const { claimed: receipt, line } of receipts.values()) {
    if (!receipt) continue;
    const reach = new Map(
      receipt.seen.flatMap((id) => byId.get(id)?.claimed ?? []).map((seen) => [chainOf(seen), seen.seq]),
    );
    const covered = lines.filter(
      ({ claimed, signed }) =>
        signed &&
        claimed &&
        isMessage(claimed.type) &&
        claimed.from.id !== receipt.from.id &&
        wasFor(claimed, receipt) &&
        claimed.seq <= (reach.get(chainOf(claimed)) ?? 0),
    );
    for (const each of covered) receipted.add(each.line);
    if (covered.length > 0)
      report.remark(
        'receipt',
        `${quoted(receipt.from.name)} signed a receipt for ${describeLines(covered.map((each) => each.line))}.`,
        line,
      );
  }
  return receipted;
}

/** Whoever reads only a message's own line would miss that it was later changed or answered. */
export function remarkOnChanges(lines: readonly ProofLine[], report: Report): void {
  const byId = new Map(lines.map((each) => [each.id, each]));
  const changed = { edit: new Set<number>(), withdraw: new Set<number>() };
  const answered = new Set<string>();
  for (const { line, claimed, signed, content } of lines) {
    const target = signed && claimed?.target ? byId.get(claimed.target) : undefined;
    if (!claimed || !target?.claimed || targetFault(claimed, target.claimed)) continue;
    if (claimed.type === 'edit' || claimed.type === 'withdraw') changed[claimed.type].add(target.line);
    if (content?.kind !== 'answer' || answered.has(claimed.from.id + target.id)) continue;
    answered.add(claimed.from.id + target.id);
    report.remark(
      'answered',
      `${quoted(claimed.from.name)} ${content.answer} the version on line ${target.line}.`,
      line,
    );
  }
  for (const [code, type] of [
    ['edited', 'edit'],
    ['withdrawn', 'withdraw'],
  ] as const) {
    const found = [...changed[type]].sort((a, b) => a - b);
    if (found.length > 0)
      report.remark(code, `Later ${code} by the author: ${describeLines(found)}.`, found[0]);
  }
}

/**
 * Between two chains, only `seen` proves an order. A line that stands after one it had not seen is no answer to
 * it: the two crossed, or the exporter signed the earlier one afterwards.
 */
export function remarkOnCrossings(lines: readonly ProofLine[], report: Report): void {
  if (report.integrity !== 'intact') return;
  const seqs = new Map(
    lines.map(({ id, claimed }) => [id, claimed && { chain: chainOf(claimed), seq: claimed.seq }]),
  );
  const lineOf = new Map(lines.map(({ id, line }) => [id, line]));
  const newest = new Map<string, { seq: number; line: number }>();
  for (const { line, claimed } of lines) {
    if (!claimed || claimed.type === 'receipt') continue;
    const reach = new Map(
      claimed.seen.flatMap((id) => seqs.get(id) ?? []).map(({ chain, seq }) => [chain, seq]),
    );
    // A new member has not seen, and does not answer, what came before the roster that they write under.
    const since = lineOf.get(claimed.to.roster ?? '') ?? 0;
    const unseen = [...newest].filter(
      ([chain, { seq }]) => chain !== chainOf(claimed) && seq > (reach.get(chain) ?? 0),
    );
    const missed = unseen
      .map(([, each]) => each.line)
      .filter((each) => each > since)
      .sort((a, b) => a - b);
    if (missed.length > 0)
      report.remark(
        'crossed',
        `Line ${line} was written without having seen ${describeLines(missed)}, and is no answer to that.`,
        line,
      );
    newest.set(chainOf(claimed), { seq: claimed.seq, line });
  }
}
