import * as v from 'valibot';
import { RelayAddress } from '../../core/identity/relaySecrets.ts';
import type { Core } from '../../core/stored/Core.ts';
import { openJsonRow, openRow, sealRow } from '../../core/stored/sealedRows.ts';
import { concat } from '../../crypto/bytes.ts';
import type { Media } from '../../messages/body.ts';
import type { Statement } from '../../messages/statement.ts';
import { wellFormed } from '../../storage/schema.ts';
import { startingWith, type Change } from '../../storage/Store.ts';
import { CHUNK_BYTES, Claim, PacketEntry } from '../packet.ts';

const Arrival = v.object({
  ...PacketEntry.entries,
  id: v.string(),
  via: v.array(v.string()),
  /** Where its media is to be fetched, and at which relay. */
  claim: v.optional(v.object({ ...Claim.entries, relay: RelayAddress })),
});

/** A statement that has arrived but is not yet admitted, and in `via` who sent it. */
export type Arrival = v.InferOutput<typeof Arrival>;

type Copy = Arrival & { sender: string; parsed: Statement };

/** What has arrived for one chat ahead of its turn, kept so that a reload need not fetch it again. */
export class Waiting {
  readonly #core: Core;
  readonly #prefix: string;

  constructor(core: Core, user: string, chat: string) {
    this.#core = core;
    this.#prefix = `${user}/${chat}/`;
  }

  /** The chats in which something waits for a user. */
  static async chatsOf({ store }: Core, user: string): Promise<string[]> {
    const keys = await store.keys('inbox', startingWith(`${user}/`));
    return [...new Set(keys.flatMap((key) => String(key).split('/')[1] ?? []))];
  }

  async arrivals(): Promise<Arrival[]> {
    const rows = await this.#core.store.list('inbox', startingWith(`${this.#prefix}entry/`));
    const opened = await Promise.all(rows.map((row) => openJsonRow(this.#core, 'inbox', row)));
    return opened.flatMap((each) => wellFormed(Arrival, each) ?? []);
  }

  keep(copy: Copy): Promise<Change> {
    return sealRow(this.#core, 'inbox', this.#entryId(copy), JSON.stringify(v.parse(Arrival, copy)));
  }

  async keepChunk(copy: Copy, index: number, bytes: Uint8Array): Promise<void> {
    await this.#core.store.write([await sealRow(this.#core, 'inbox', this.#chunkId(copy, index), bytes)]);
  }

  async leadingChunks(copy: Copy): Promise<number> {
    const keys = await this.#chunkKeys(copy);
    const firstMissing = keys.findIndex((key, index) => key !== this.#chunkId(copy, index));
    return firstMissing < 0 ? keys.length : firstMissing;
  }

  /** Nothing until every chunk is here. */
  async media(copy: Copy, { size }: Media): Promise<Uint8Array | undefined> {
    const count = Math.ceil(size / CHUNK_BYTES);
    if ((await this.leadingChunks(copy)) < count) return undefined;
    const rows = await this.#core.store.list('inbox', {
      from: this.#chunkId(copy, 0),
      to: this.#chunkId(copy, count - 1),
    });
    return concat(
      (await Promise.all(rows.map((row) => openRow(this.#core, 'inbox', row)))).flatMap(
        (bytes) => bytes ?? [],
      ),
    );
  }

  async forget(copy: Copy): Promise<Change[]> {
    const chunks = ['voice', 'file'].includes(copy.parsed.type) ? await this.#chunkKeys(copy) : [];
    // The first release kept one copy of a statement, under its id alone.
    const keys = [this.#entryId(copy), `${this.#prefix}entry/${copy.id}`, ...chunks];
    return keys.map((key) => ({ table: 'inbox', delete: key }));
  }

  #entryId({ id, sender }: Copy): string {
    return `${this.#prefix}entry/${id}/${sender}`;
  }

  #chunkPrefix({ id, sender, parsed }: Copy): string {
    return `${this.#prefix}chunk/${id}${sender === parsed.from.id ? '' : `-${sender}`}/`;
  }

  #chunkId(copy: Copy, index: number): string {
    return this.#chunkPrefix(copy) + String(index).padStart(3, '0');
  }

  async #chunkKeys(copy: Copy): Promise<string[]> {
    return (await this.#core.store.keys('inbox', startingWith(this.#chunkPrefix(copy)))).map(String);
  }
}
