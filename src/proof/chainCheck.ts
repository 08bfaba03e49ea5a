import { chainOf, chatOf, linksOf } from '../messages/chain.ts';
import type { Statement } from '../messages/statement.ts';
import { describeLine } from './describe.ts';
import type { ProofLine } from './LineCheck.ts';
import type { Report } from './Report.ts';

/**
 * Checks that the lines are one stretch of a conversation with nothing taken out. Only what the first line
 * follows may lie outside the proof, and every line must come after all of that. These rules need nothing from
 * the manifest, so they also hold against an exporter who drops a line and signs a fresh one.
 */
export function checkChains(lines: readonly ProofLine[], wholeChat: boolean, report: Report): void {
  const lineOf = new Map<string, number>();
  for (const { id, line } of lines) if (!lineOf.has(id)) lineOf.set(id, line);
  const start = lines[0]?.claimed;
  const before = start && !wholeChat ? linksOf(start) : [];
  const outside = new Set(before);
  const places = new Map<string, ProofLine>();
  const heads = new Map<string, { seq: number; id: string }>();
  // An altered line has a new id, so one link that leads nowhere is explained by it.
  let altered = 0;

  for (const each of lines) {
    const { id, line, claimed: statement } = each;
    if (!statement || !each.signed) {
      altered++;
      continue;
    }
    const where = describeLine(line, statement);
    const rival = places.get(placeOf(statement));
    if (rival) {
      if (rival.id === id)
        report.fault('duplicated', `A copy of line ${rival.line} stands again as ${where}.`, line);
      else
        report.fault(
          'forked',
          `The sender signed two histories: ${where} takes the same place as line ${rival.line}.`,
          line,
        );
      continue;
    }
    places.set(placeOf(statement), each);

    // What crossed with the exporter's joining comes without its words, and may have seen what they never had.
    const early =
      start?.type === 'roster' &&
      line > 1 &&
      each.withheld &&
      !!statement.to.roster &&
      !lineOf.has(statement.to.roster);
    const links = linksOf(statement).filter((link) => !early || link === statement.prev || lineOf.has(link));
    const later = links.map((link) => lineOf.get(link) ?? 0).find((other) => other > line);
    const lost = links.filter((link) => !lineOf.has(link) && !outside.has(link));
    for (const link of lost) outside.add(link);
    const head = heads.get(chainIn(statement));
    if (later)
      report.fault('reordered', `The order was changed: ${where} was signed after line ${later}.`, line);
    else if (
      !early &&
      lost.length === 0 &&
      !links.some((link) => lineOf.has(link)) &&
      !before.every((link) => links.includes(link))
    ) {
      report.fault(
        'reordered',
        `The order was changed: ${where} is older than the start of the range.`,
        line,
      );
    }
    if (lost.length > altered)
      report.fault('removed', `Something that came before ${where} was removed.`, line);
    else if (
      head &&
      !later &&
      lost.length === 0 &&
      !follows(statement, head) &&
      report.integrity === 'intact'
    ) {
      report.fault(
        'forked',
        `The sender signed two histories: ${where} does not continue their chain.`,
        line,
      );
    }
    altered = Math.max(0, altered - lost.length);
    heads.set(chainIn(statement), { seq: statement.seq, id });
  }
}

function placeOf(statement: Statement): string {
  return `${chainIn(statement)}/${statement.seq}`;
}

function chainIn(statement: Statement): string {
  return `${chatOf(statement)}/${chainOf(statement)}`;
}

function follows({ seq, prev }: Statement, head: { seq: number; id: string }): boolean {
  return seq === head.seq + 1 && prev === head.id;
}
