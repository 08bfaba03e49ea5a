import { CORE, type Core } from '../../core/stored/Core.ts';
import { deliveriesPrefix, readAllProgress } from '../../core/stored/deliveries.ts';
import { findEntry } from '../../core/stored/entries.ts';
import { openJsonRow } from '../../core/stored/sealedRows.ts';
import { mediaOf, openErasableBody } from '../../messages/body.ts';
import { wellFormed } from '../../storage/schema.ts';
import { startingWith } from '../../storage/Store.ts';
import { Copies } from '../../sync/inbound/Copies.ts';
import { Waiting } from '../../sync/inbound/Waiting.ts';
import { parcelsPrefix, Upload } from '../../sync/outbound/Upload.ts';
import { CHUNK_BYTES } from '../../sync/packet.ts';
import { PART_BYTES } from '../../sync/parcel.ts';
import type { Server } from '../Server.ts';
import type { Change } from './changes.ts';

/** @internal In bytes. */
export interface Transfer {
  done: number;
  size: number;
}

/** @internal Nothing in it has been admitted, so it names no sender and no file. */
export interface Download extends Transfer {
  id: string;
  voice: boolean;
  /** Whether it has its place in the chat already. */
  placed: boolean;
}

/** @internal How far the media of one user's chat has got. It is read from the disk, so every tab sees it. */
export class Transfers {
  readonly #core: Core;
  readonly #user: string;
  readonly #chat: string;

  constructor(server: Server, user: string, chat: string) {
    this.#core = server[CORE];
    this.#user = user;
    this.#chat = chat;
  }

  /** To the relay or receiver that has the most of it. Nothing for media that leaves in one piece. */
  async upload(id: string, size: number): Promise<Transfer | undefined> {
    if (size <= PART_BYTES) return undefined;
    let done = 0;
    for (const row of await this.#core.store.list(
      'deliveries',
      startingWith(`${parcelsPrefix(this.#user)}${id}/`),
    )) {
      const upload = wellFormed(Upload, await openJsonRow(this.#core, 'deliveries', row));
      done = Math.max(done, (upload?.parts ?? 0) * PART_BYTES);
    }
    for (const { files } of (await readAllProgress(this.#core, this.#user, this.#chat)).values())
      done = Math.max(done, (files?.find((file) => file.id === id)?.chunks ?? 0) * CHUNK_BYTES);
    return { done: Math.min(done, size), size };
  }

  async downloads(): Promise<Download[]> {
    const waiting = new Waiting(this.#core, this.#user, this.#chat);
    const copies = new Copies(this.#chat);
    for (const arrival of await waiting.arrivals()) copies.add(arrival, true);
    const found = new Map<string, Download>();
    for (const copy of copies.all) {
      const { id, parsed, body } = copy;
      if (parsed.type !== 'file' && parsed.type !== 'voice') continue;
      const size = await openErasableBody(parsed, body).then(
        (content) => mediaOf(content)?.size ?? 0,
        () => 0,
      );
      const done = Math.min(size, (await waiting.leadingChunks(copy)) * CHUNK_BYTES);
      if (size <= PART_BYTES || done < (found.get(id)?.done ?? 0)) continue;
      const placed = !!(await findEntry(this.#core.store, id));
      found.set(id, { id, done, size, placed, voice: parsed.type === 'voice' });
    }
    return [...found.values()];
  }

  changedBy({ deliveries, inbox, chats }: Change): boolean {
    const prefixes = [deliveriesPrefix(this.#user, this.#chat), parcelsPrefix(this.#user)];
    return (
      chats.includes(this.#chat) ||
      [...deliveries, ...inbox].some((id) => prefixes.some((prefix) => id.startsWith(prefix)))
    );
  }
}
