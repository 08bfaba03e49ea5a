import { chainOf, type Heads } from '../../messages/chain.ts';
import type { Statement } from '../../messages/statement.ts';

/** Finds the statement at a number of a chain, by going back from its head. Each step is taken once. */
export class ChainPaths {
  readonly #find: (id: string) => Promise<Statement | undefined>;
  /** By head: the ids from it backwards, as far as they have been followed. */
  readonly #paths = new Map<string, string[]>();

  constructor(find: (id: string) => Promise<Statement | undefined>) {
    this.#find = find;
  }

  /** The id of what stands in this statement's place. Nothing if the way there is not all here. */
  async at(heads: Heads, statement: Statement): Promise<string | undefined> {
    const head = heads[chainOf(statement)];
    if (!head) return undefined;
    const path = this.#paths.get(head.id) ?? [head.id];
    this.#paths.set(head.id, path);
    while (path.length <= head.seq - statement.seq) {
      const prev = (await this.#find(path.at(-1) ?? ''))?.prev;
      if (!prev) return undefined;
      path.push(prev);
    }
    const id = path[head.seq - statement.seq] ?? '';
    const found = await this.#find(id);
    return found?.seq === statement.seq && chainOf(found) === chainOf(statement) ? id : undefined;
  }
}
