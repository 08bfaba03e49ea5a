import * as v from 'valibot';
import { concat } from '../crypto/bytes.ts';
import type { Media } from '../messages/body.ts';
import type { Core } from '../server/Core.ts';
import { openJsonRow, openRow, sealRow } from '../server/sealedRows.ts';
import { wellFormed } from '../storage/schema.ts';
import { startingWith, type Change } from '../storage/Store.ts';
import { CHUNK_BYTES, PacketEntry } from './packet.ts';

const Arrival = v.object({ ...PacketEntry.entries, id: v.string(), via: v.array(v.string()) });

/** A statement that has arrived but is not yet admitted, and the people whose packets held it. */
export type Arrival = v.InferOutput<typeof Arrival>;

/** What has arrived for one chat ahead of its turn, kept so that a reload need not fetch it again. */
export class Waiting {
  readonly #core: Core;
  readonly #prefix: string;

  constructor(core: Core, user: string, chat: string) {
    this.#core = core;
    this.#prefix = `${user}/${chat}/`;
  }

  async arrivals(): Promise<Arrival[]> {
    const rows = await this.#core.store.list('inbox', startingWith(`${this.#prefix}entry/`));
    const opened = await Promise.all(rows.map((row) => openJsonRow(this.#core, 'inbox', row)));
    return opened.flatMap((each) => wellFormed(Arrival, each) ?? []);
  }

  keep(arrival: Arrival): Promise<Change> {
    return sealRow(this.#core, 'inbox', `${this.#prefix}entry/${arrival.id}`, JSON.stringify(arrival));
  }

  async keepChunk(id: string, index: number, bytes: Uint8Array): Promise<void> {
    await this.#core.store.write([await sealRow(this.#core, 'inbox', this.#chunkId(id, index), bytes)]);
  }

  async leadingChunks(id: string): Promise<number> {
    const keys = await this.#chunkKeys(id);
    const firstMissing = keys.findIndex((key, index) => key !== this.#chunkId(id, index));
    return firstMissing < 0 ? keys.length : firstMissing;
  }

  /** Nothing until every chunk is here. */
  async media(id: string, { size }: Media): Promise<Uint8Array | undefined> {
    const count = Math.ceil(size / CHUNK_BYTES);
    if ((await this.leadingChunks(id)) < count) return undefined;
    const rows = await this.#core.store.list('inbox', {
      from: this.#chunkId(id, 0),
      to: this.#chunkId(id, count - 1),
    });
    return concat(
      (await Promise.all(rows.map((row) => openRow(this.#core, 'inbox', row)))).flatMap(
        (bytes) => bytes ?? [],
      ),
    );
  }

  async forget(id: string, { chunks }: { chunks: boolean }): Promise<Change[]> {
    const keys = [`${this.#prefix}entry/${id}`, ...(chunks ? await this.#chunkKeys(id) : [])];
    return keys.map((key) => ({ table: 'inbox', delete: key }));
  }

  #chunkId(id: string, index: number): string {
    return `${this.#prefix}chunk/${id}/${String(index).padStart(3, '0')}`;
  }

  async #chunkKeys(id: string): Promise<string[]> {
    return (await this.#core.store.keys('inbox', startingWith(`${this.#prefix}chunk/${id}/`))).map(String);
  }
}
