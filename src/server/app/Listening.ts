import * as v from 'valibot';
import { CORE, type Core } from '../../core/stored/Core.ts';
import { findEntry, isBodiless } from '../../core/stored/entries.ts';
import { listenedId } from '../../core/stored/listenedId.ts';
import { openJsonRow, sealRow } from '../../core/stored/sealedRows.ts';
import { Count } from '../../messages/canonical.ts';
import { wellFormed } from '../../storage/schema.ts';
import type { Server } from '../Server.ts';
import type { Change } from './changes.ts';

const Listened = v.object({ v: v.literal(1), position: Count, heard: v.boolean() });

/** @internal How far one user has listened to one message, on this device. */
export class Listening {
  readonly #core: Core;
  readonly #user: string;
  readonly #chat: string;
  readonly #message: string;
  readonly #id: string;

  constructor(server: Server, user: string, chat: string, message: string) {
    this.#core = server[CORE];
    this.#user = user;
    this.#chat = chat;
    this.#message = message;
    this.#id = listenedId(user, chat, message);
  }

  changedBy({ deliveries }: Change): boolean {
    return deliveries.includes(this.#id);
  }

  /** In milliseconds. */
  async position(): Promise<number> {
    return (await this.#read())?.position ?? 0;
  }

  /** Nobody noted what was heard before `since`, so a message that had arrived by then is not called unheard. */
  async isUnheard(since: string): Promise<boolean> {
    const row = await findEntry(this.#core.store, this.#message);
    if (!row?.arrived || row.arrived < since || row.from === this.#user) return false;
    return !(await this.#read())?.heard;
  }

  /** Once heard, it stays so. Nothing is kept for a message or a user that has gone meanwhile. */
  keep(position: number, heard: boolean): Promise<void> {
    const { store, directory } = this.#core;
    return store.exclusive(async () => {
      const row = await findEntry(store, this.#message);
      const here = (await directory.rows()).some(({ id, local }) => local && id === this.#user);
      if (!here || row?.chat !== this.#chat || isBodiless(row)) return;
      const listened = {
        v: 1,
        position: Math.round(position),
        heard: heard || !!(await this.#read())?.heard,
      };
      await store.write([await sealRow(this.#core, 'deliveries', this.#id, JSON.stringify(listened))]);
    });
  }

  async #read(): Promise<v.InferOutput<typeof Listened> | undefined> {
    const row = await this.#core.store.get('deliveries', this.#id);
    return wellFormed(Listened, await openJsonRow(this.#core, 'deliveries', row));
  }
}
