import { sees, type View } from '../../core/reading/groups.ts';
import { inspect, type Entry } from '../../core/reading/inspection.ts';
import { scanChat } from '../../core/reading/scanning.ts';
import { readChat } from '../../core/stored/chats.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import { findEntry } from '../../core/stored/entries.ts';
import {
  readDisputedUpTo,
  readForks,
  readOwnDisputes,
  standBy,
  type TwoHistories,
} from '../../core/writing/disputes.ts';
import type { Route } from '../../core/writing/sending.ts';
import { chainOf, chatOf } from '../../messages/chain.ts';
import type { Server } from '../Server.ts';

/** @internal All that standing by a statement would end the dispute over. The last is the one to stand by. */
export interface Coverage {
  entries: Entry[];
  /** Whether it also takes in words that cannot be shown, being erased, damaged or not here. */
  blind: boolean;
}

/** @internal What is disputed in one chat, and the way for its user to end that. */
export class Disputes {
  readonly #core: Core;
  readonly #route: Route;

  constructor(server: Server, route: Route) {
    this.#core = server[CORE];
    this.#route = route;
  }

  /** One for each signer of two histories, as far as the user may see both statements. */
  async forks(view: View): Promise<TwoHistories[]> {
    const forks = await readForks(this.#core, view.chat);
    return forks.filter(({ entries }) => entries.every(({ position }) => sees(view, position)));
  }

  /** For each of the user's devices, the id of the last statement that they have disowned. */
  async own(): Promise<string[]> {
    return (await readOwnDisputes(this.#core, this.#route)).flatMap(({ verified }) => verified?.id ?? []);
  }

  /** Receipts have no place in the chat from which to stand by them, so those that directly follow are taken along. */
  async coverage(id: string): Promise<Coverage> {
    const core = this.#core;
    const upTo = await readDisputedUpTo(core, id);
    const entries = [...upTo, ...(await receiptsAfter(core, upTo.at(-1)))];
    const prev = upTo[0]?.verified?.statement.prev;
    const [before] = prev ? await inspect(core, [await findEntry(core.store, prev)].filter(Boolean)) : [];
    const wordless = entries.some(
      ({ verified }) =>
        verified?.statement.type !== 'receipt' &&
        ['absent', 'unknown'].includes(verified?.content.kind ?? ''),
    );
    return { entries, blind: wordless || (!!prev && !before?.verified) };
  }

  /** Signs for one of the user's statements, and for all before it in its chain. */
  async standBy(id: string): Promise<void> {
    await standBy(this.#core, this.#route, id);
  }
}

async function receiptsAfter(core: Core, start: Entry | undefined): Promise<Entry[]> {
  if (!start?.verified) return [];
  const { statement } = start.verified;
  const { id, length, heads } = await readChat(core.store, chatOf(statement));
  const receipts: Entry[] = [];
  let last = start.verified.id;
  for await (const entry of scanChat(core, id, start.position + 1, heads[chainOf(statement)]?.at ?? length)) {
    const { verified } = entry;
    if (verified?.statement.prev !== last) continue;
    if (verified.statement.type !== 'receipt' || !verified.dispute) break;
    receipts.push(entry);
    last = verified.id;
  }
  return receipts;
}
