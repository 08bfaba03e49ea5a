import { asksApproval, isComposed } from '../messages/body.ts';
import { quoted } from '../messages/visible.ts';
import type { Answer } from '../rules/answers.ts';
import type { History, Signed } from '../rules/history.ts';
import { toThread } from '../rules/thread.ts';
import { describeLines } from './describe.ts';
import type { SpokenLine } from './LineCheck.ts';
import type { Report } from './Report.ts';

/** A request for approval, and what came of it. Numbers are lines. */
export interface Request {
  /** The original, then each edit. */
  versions: number[];
  withdrawal: number | undefined;
  answers: {
    version: number;
    /** Several if nothing puts them in order. */
    first: number[];
    /** Nothing if the proof does not show what their first answer was. */
    outcome: 'approved' | 'declined' | undefined;
    disputed: boolean;
    again: boolean;
  }[];
}

/**
 * Whoever reads only a message's own line would miss that it was later changed or answered. Also gives the lines of
 * answers that do not count, or are not known to. `unfinished` are users of whose words some may lie outside.
 */
export async function remarkOnThreads(
  lines: readonly SpokenLine[],
  history: History,
  unfinished: ReadonlySet<string>,
  report: Report,
): Promise<{ requests: Request[]; uncounted: Set<number> }> {
  const annotations = new Map<string, SpokenLine[]>();
  for (const each of lines) {
    const { target } = each.statement;
    if (target && !annotations.has(target)) annotations.set(target, []);
    annotations.get(target ?? '')?.push(each);
  }
  const lineOf = new Map(lines.map(({ id, line }) => [id, line]));
  const at = (some: readonly Pick<Signed, 'id'>[]): number[] =>
    some.map(({ id }) => lineOf.get(id) ?? 0).sort((a, b) => a - b);
  const uncounted = new Set(at(lines.filter(({ statement }) => statement.type === 'answer')));
  const changed = { edited: [] as number[], withdrawn: [] as number[] };
  const requests: Request[] = [];

  for (const original of lines) {
    const asks = asksApproval(original.content);
    const direct = isComposed(original.statement.type) && (annotations.get(original.id) ?? (asks && []));
    if (!direct) continue;
    const thread = await toThread(history, original, [
      ...direct,
      ...direct.flatMap(({ id }) => annotations.get(id) ?? []),
    ]);
    if (thread.versions.length > 1) changed.edited.push(original.line);
    if (thread.withdrawn) changed.withdrawn.push(original.line);
    const request: Request = {
      versions: thread.versions.flatMap((each) => at([each])),
      withdrawal: thread.withdrawal && lineOf.get(thread.withdrawal.id),
      answers: [],
    };
    if (asks || thread.answers.length > 0) requests.push(request);
    for (const answer of thread.answers) {
      const [first, later] = [at(answer.first), at(answer.later)];
      const version = `the version on ${describeLines(at([{ id: answer.version }]))}`;
      const said = answer.answer === 'approved' || answer.answer === 'declined' ? answer.answer : undefined;
      const outcome = unfinished.has(answer.from.id) ? undefined : said;
      const known = !!outcome;
      request.answers.push({
        ...{ version: lineOf.get(answer.version) ?? 0, first },
        ...{ outcome, disputed: answer.disputed, again: later.length > 0 },
      });
      report.remark(
        known ? 'answered' : 'answer-unknown',
        outcomeInWords(answer, version, first, known),
        first[0],
      );
      if (known) for (const line of first) uncounted.delete(line);
      if (later.length === 0) continue;
      const again = `${quoted(answer.from.name)} answered ${version} twice or more. Only the first answer counts, and not ${describeLines(later)}.`;
      report.remark('answered-twice', again, later[0]);
    }
  }
  for (const [code, found] of Object.entries(changed) as [keyof typeof changed, number[]][])
    if (found.length > 0)
      report.remark(code, `Later ${code} by the author: ${describeLines(found)}.`, found[0]);
  return { requests, uncounted };
}

function outcomeInWords(
  { from, answer: outcome, disputed }: Answer,
  version: string,
  first: number[],
  known: boolean,
): string {
  const name = quoted(from.name);
  if (known) return `${name} ${outcome} ${version}${disputed ? ', and disputes that' : ''}.`;
  if (outcome === 'withheld' && first.length === 1)
    return `The first answer of ${name} to ${version} is withheld (${describeLines(first)}), so this proof does not show what it was.`;
  if (first.length > 1)
    return `${name} answered ${version} twice or more (${describeLines(first)}), and nothing shows which answer was the first.${outcome === 'withheld' ? ' One is withheld.' : ' They differ.'}`;
  return `${name} answered ${version} on ${describeLines(first)}. Some of their statements lie outside this proof, so it does not show that this was their first answer.`;
}
