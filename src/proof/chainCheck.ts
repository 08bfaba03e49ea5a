import { rosterOf } from '../messages/body.ts';
import { chainOf, linksOf } from '../messages/chain.ts';
import { Stretch, type Fit } from '../rules/Stretch.ts';
import { describeLine, describeLines } from './describe.ts';
import type { Fork } from './forkCheck.ts';
import type { ProofLine } from './LineCheck.ts';
import type { Report } from './Report.ts';

/**
 * Checks that the lines are one stretch of a conversation with nothing taken out. That needs nothing from the
 * manifest, so it also holds against an exporter who drops a line and signs a fresh one.
 */
export function checkChains(
  lines: readonly ProofLine[],
  wholeChat: boolean,
  report: Report,
): { stretch: Stretch; forked: Fork[] } {
  const byId = new Map(lines.toReversed().map((each) => [each.id, each]));
  const [first] = lines;
  const roster = rosterOf(first?.content);
  const start = first?.claimed && { id: first.id, statement: first.claimed, joining: !!roster?.added.length };
  const stretch = new Stretch(wholeChat ? undefined : start);
  const fits = new Map<ProofLine, Fit>();
  const forked: Fork[] = [];

  for (const each of lines) {
    const { id, claimed: statement, withheld } = each;
    if (statement && each.signed && byId.get(id) === each) {
      const fit = stretch.fit({ id, statement, withheld });
      stretch.add({ id, statement, withheld }, fit);
      for (const link of fit.lost) if (!byId.has(link)) stretch.assume(link);
      fits.set(each, fit);
      if (fit.early) each.early = true;
      const rival = byId.get(fit.rival ?? '');
      if (rival) forked.push({ chain: chainOf(statement), lines: [rival, each] });
    } else if (!stretch.has(id)) stretch.assume(id);
  }

  // An altered line has a new id, so one link that leads nowhere is explained by it.
  let altered = 0;
  for (const each of lines) {
    const { id, line, claimed: statement } = each;
    const fit = fits.get(each);
    if (!statement || !each.signed) altered++;
    if (!statement || !each.signed) continue;
    const where = (): string => describeLine(line, statement);
    if (!fit) {
      report.fault(
        'duplicated',
        `A copy of line ${byId.get(id)?.line ?? 0} stands again as ${where()}.`,
        line,
      );
      continue;
    }
    const later = linksOf(statement)
      .flatMap((link) => byId.get(link) ?? [])
      .find((other) => other.line > line && !fit.early && !other.early);
    const lost = fit.lost.filter((link) => !byId.has(link)).length;
    if (later || lost < fit.lost.length) {
      const after = later ? `line ${later.line}` : 'a later line';
      report.fault('reordered', `The order was changed: ${where()} was signed after ${after}.`, line);
    } else if (fit.stale && roster)
      report.fault(
        'removed',
        `Something that line 1 follows, and that may be about ${where()}, is left out.`,
        line,
      );
    else if (fit.stale)
      report.fault(
        'reordered',
        `The order was changed: ${where()} is older than the start of the range.`,
        line,
      );
    if (lost > altered) report.fault('removed', `Something that came before ${where()} was removed.`, line);
    altered = Math.max(0, altered - lost);
  }

  const early = lines.flatMap((each) => (each.early ? each.line : []));
  if (early.length > 0)
    report.remark(
      'early',
      `What led up to ${describeLines(early)} is not all here. That is usual for what crossed with the joining on line 1, but nothing proves that the missing statements are older: an edit, withdrawal or answer may be among them.`,
      early[0],
    );
  // Lines that were moved or removed can make one history look like two.
  const certain = ({ lines: [a, b] }: Fork): boolean => a.claimed?.seq === b.claimed?.seq;
  return { stretch, forked: report.integrity === 'intact' ? forked : forked.filter(certain) };
}
