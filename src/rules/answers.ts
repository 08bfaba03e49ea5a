import type { Party } from '../messages/statement.ts';
import { inOrder, seenAmong, type History, type Spoken } from './history.ts';

/** `withheld` if an answer that may be the first has no body, and `both` if nothing shows which of two was. */
export type Outcome = 'approved' | 'declined' | 'withheld' | 'both';

/** What one user has answered to one version of a request. */
export interface Answer {
  from: Party;
  version: string;
  answer: Outcome;
  /** The statements that the outcome rests on. There are several only if nothing puts them in order. */
  first: Spoken[];
  /** The user's other answers, which do not count. */
  later: Spoken[];
  disputed: boolean;
}

/**
 * A word once given stands: a user's first answer counts, whether or not its body can be read. One who disputes
 * their first may answer again, and both are then given.
 */
export async function countAnswers(
  history: History,
  asker: string,
  answers: readonly Spoken[],
): Promise<Answer[]> {
  const bySigner = new Map<string, Spoken[]>();
  for (const each of answers) {
    const key = `${each.statement.from.id} ${each.statement.target ?? ''}`;
    bySigner.set(key, [...(bySigner.get(key) ?? []), each]);
  }
  const counted: Answer[] = [];
  for (const all of bySigner.values()) {
    const first = await firstOf(history, asker, all);
    const standing = all.filter(({ dispute }) => !dispute);
    const instead = first.every(({ dispute }) => dispute) ? await firstOf(history, asker, standing) : [];
    const later = all.filter((each) => !first.includes(each) && !instead.includes(each));
    counted.push(...answerFrom(first, instead.length > 0 ? [] : later), ...answerFrom(instead, later));
  }
  return counted;
}

/** Answers that had not seen each other are put in order by the asker, whose statements show which came alone. */
async function firstOf(history: History, asker: string, answers: Spoken[]): Promise<Spoken[]> {
  if (answers.length < 2) return answers;
  const unpreceded: Spoken[] = [];
  for (const each of await inOrder(history, answers))
    if ((await seenAmong(history, each, answers)).length === 0) unpreceded.push(each);
  if (unpreceded.length < 2) return unpreceded;
  const said = await history.saidAfter(
    asker,
    unpreceded.map(({ id }) => id),
  );
  const views = (await Promise.all(said.map((each) => seenAmong(history, each, unpreceded)))).filter(
    (seen) => seen.length > 0,
  );
  const always = unpreceded.filter((each) => views.every((seen) => seen.includes(each)));
  return always.length > 0 ? always : unpreceded;
}

function answerFrom(first: Spoken[], later: Spoken[]): Answer[] {
  const [one] = first;
  if (!one) return [];
  const said = new Set(first.map(({ content }) => (content.kind === 'answer' ? content.answer : 'withheld')));
  const [only = 'withheld'] = said;
  const outcome = said.has('withheld') ? 'withheld' : said.size > 1 ? 'both' : only;
  const { from, target: version = '' } = one.statement;
  return [{ from, version, answer: outcome, first, later, disputed: first.every(({ dispute }) => dispute) }];
}
