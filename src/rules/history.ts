import type { Content } from '../messages/body.ts';
import { chainOf, linksOf, type Head } from '../messages/chain.ts';
import type { Statement } from '../messages/statement.ts';

/** A statement whose signature holds. */
export interface Signed {
  id: string;
  statement: Statement;
}

/** Its signer gave up the key that signed it, and does not stand by it. */
export interface Dispute {
  /** What became of the key. A `rival` one belongs to a second history of the user's keys. */
  key: 'replaced' | 'revoked' | 'rival';
  /** When it was disowned, by the signer's clock. */
  since: string;
}

/** A signed statement with what it says. */
export interface Spoken extends Signed {
  content: Content;
  dispute?: Dispute;
}

/** What the rules may ask about the rest of a conversation, whether a store or a proof holds it. */
export interface History {
  find(id: string): Promise<Statement | undefined>;
  isForked(chain: string): Promise<boolean>;
  /** The statements of type `affirm`. */
  affirmations(): Promise<Signed[]>;
  /** A user's next statements, from the first of these on. */
  saidAfter(user: string, ids: readonly string[]): Promise<Signed[]>;
}

/** How many of them `saidAfter` gives. */
export const NEXT_STATEMENTS = 50;

const paths = new WeakMap<History, Map<string, Promise<Set<string>>>>();

/** Whether a statement is `tip`, or comes before it in its chain. Where the chain forks, numbers do not settle that. */
export async function leadsTo(history: History, { id, statement }: Signed, tip: Head): Promise<boolean> {
  if (id === tip.id) return true;
  if (statement.seq >= tip.seq) return false;
  if (!(await history.isForked(chainOf(statement))) || !(await history.find(tip.id))) return true;
  const known = paths.get(history) ?? new Map<string, Promise<Set<string>>>();
  const path = known.get(tip.id) ?? pathTo(history, tip.id);
  paths.set(history, known.set(tip.id, path));
  return (await path).has(id);
}

async function pathTo(history: History, tip: string): Promise<Set<string>> {
  const path = new Set<string>();
  for (let id: string | null | undefined = tip; id; id = (await history.find(id))?.prev) path.add(id);
  return path;
}

/** Those of `others` that a statement's signer had when they signed it. */
export async function seenAmong<T extends Signed>(
  history: History,
  { statement }: Signed,
  others: readonly T[],
): Promise<T[]> {
  const tips = new Map<string, Head[]>();
  for (const id of linksOf(statement)) {
    const linked = await history.find(id);
    if (linked) tips.set(chainOf(linked), [...(tips.get(chainOf(linked)) ?? []), { id, seq: linked.seq }]);
  }
  const seen: T[] = [];
  for (const other of others) {
    const ways = (tips.get(chainOf(other.statement)) ?? []).map((tip) => leadsTo(history, other, tip));
    if ((await Promise.all(ways)).includes(true)) seen.push(other);
  }
  return seen;
}

/** One signer's statements in an order that every reader arrives at, however they came. */
export async function inOrder<T extends Signed>(history: History, statements: readonly T[]): Promise<T[]> {
  const chains = new Set(statements.map(({ statement }) => chainOf(statement)));
  const ranked = await Promise.all(
    statements.map(async (each) => ({
      each,
      rank: chains.size > 1 ? (await seenAmong(history, each, statements)).length : each.statement.seq,
      tie: each.statement.time + each.id,
    })),
  );
  return ranked.sort((a, b) => a.rank - b.rank || (a.tie < b.tie ? -1 : 1)).map(({ each }) => each);
}
