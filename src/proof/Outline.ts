import type { Core } from '../core/stored/Core.ts';
import { findEntry, isBodiless, statementIn } from '../core/stored/entries.ts';
import type { Signed } from '../rules/history.ts';
import { EntryRow, wellFormed, type Rows } from '../storage/schema.ts';

const BATCH = 500;

/** Where a statement stands and what it follows. Nothing here is verified: that is done as the proof is written. */
export interface Point extends Signed {
  position: number;
  /** It is here only for what follows it. */
  placeholder: boolean;
  bodiless: boolean;
}

/** The shape of a chat, read as far as choosing a proof's lines needs it. */
export class Outline {
  readonly #core: Core;
  readonly #chat: string;
  readonly #batches = new Map<number, Map<number, Point>>();

  constructor(core: Core, chat: string) {
    this.#core = core;
    this.#chat = chat;
  }

  /** Nothing where a row is missing or damaged. */
  async at(position: number): Promise<Point | undefined> {
    const first = position - ((position - 1) % BATCH);
    return (this.#batches.get(first) ?? (await this.#read(first))).get(position);
  }

  async find(id: string): Promise<Point | undefined> {
    const row = await findEntry(this.#core.store, id);
    return row?.chat === this.#chat ? pointOf(row) : undefined;
  }

  async #read(first: number): Promise<Map<number, Point>> {
    const query = { index: 'place', from: [this.#chat, first], to: [this.#chat, first + BATCH - 1] };
    const rows = (await this.#core.store.list('entries', query)).flatMap(
      (row) => wellFormed(EntryRow, row) ?? [],
    );
    const points = (await Promise.all(rows.map(pointOf))).flatMap((point) => point ?? []);
    const batch = new Map(points.map((point) => [point.position, point]));
    this.#batches.set(first, batch);
    return batch;
  }
}

async function pointOf(row: Rows['entries']): Promise<Point | undefined> {
  const statement = await statementIn(row);
  const { id, position, early, held } = row;
  return statement && { id, statement, position, placeholder: !!(early ?? held), bodiless: isBodiless(row) };
}
