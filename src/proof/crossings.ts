import { chainOf, linksOf } from '../messages/chain.ts';
import type { Stretch } from '../rules/Stretch.ts';
import { describeLines } from './describe.ts';
import type { ProofLine } from './LineCheck.ts';
import type { Report } from './Report.ts';

/** A chain's newest line that is no receipt. */
interface Tip {
  line: number;
  chain: string;
  bit: bigint;
}

/**
 * Between two chains, only `seen` proves an order. A line that stands after one it had not seen is no answer to
 * it: the two crossed, or the exporter signed the earlier one afterwards. A statement names only so many
 * chains, so its signer may have seen more than it shows.
 */
export function remarkOnCrossings(lines: readonly ProofLine[], stretch: Stretch, report: Report): void {
  if (report.integrity !== 'intact') return;
  /** Of each line: its number, and a bit for each tip of its time that it follows. */
  const earlier = new Map<string, { line: number; follows: bigint }>();
  const tips: Tip[] = [];
  for (const { id, line, claimed: statement, void: none } of lines) {
    if (!statement) continue;
    const links = linksOf(statement)
      .flatMap((link) => earlier.get(link) ?? [])
      .sort((a, b) => b.line - a.line);
    const isSeen = (tip: Tip): boolean =>
      links.some((link) => link.line >= tip.line && (link.follows & tip.bit) > 0n);
    const unseen = tips.filter((tip) => !isSeen(tip));
    const all = (1n << BigInt(tips.length)) - 1n;
    const own = { line, follows: unseen.reduce((bits, { bit }) => bits & ~bit, all) };
    earlier.set(id, own);
    if (none || statement.type === 'receipt' || stretch.isEarly(id)) continue;

    const chain = chainOf(statement);
    const continued = tips.find((tip) => tip.chain === chain && (own.follows & tip.bit) > 0n);
    const tip = continued ?? { line, chain, bit: 1n << BigInt(tips.length) };
    if (!continued) tips.push(tip);
    tip.line = line;
    own.follows |= tip.bit;
    // A new member has not seen, and does not answer, what came before the roster that they write under.
    const since = earlier.get(statement.to.roster ?? '')?.line ?? 0;
    const missed = unseen
      .map((each) => each.line)
      .filter((other) => other > since)
      .sort((a, b) => a - b);
    if (missed.length > 0)
      report.remark(
        'crossed',
        `By its links, line ${line} was written without having seen ${describeLines(missed)}. Do not take it as an answer to that.`,
        line,
      );
  }
}
