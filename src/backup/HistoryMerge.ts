import { chainOf, chatOf } from '../messages/chain.ts';
import type { Admission } from '../server/Admission.ts';
import { readChat } from '../server/chats.ts';
import type { Core } from '../server/Core.ts';
import { findEntry } from '../server/entries.ts';
import { inspect, type Verified } from '../server/inspection.ts';
import type { BackupEntry } from './format.ts';
import { damaged } from './openBackup.ts';

/** Decides for each saved entry whether it is already here, mends a damaged place, or is new. */
export class HistoryMerge {
  readonly #core: Core;
  readonly #admission: Admission;
  /** By chat: how long it was here before, and the backup's last position so far. */
  readonly #chats = new Map<string, { lengthHere: number; position: number }>();

  constructor(core: Core, admission: Admission) {
    this.#core = core;
    this.#admission = admission;
  }

  /** Whether anything was added. */
  async add(checked: Verified, { position, early }: BackupEntry): Promise<boolean> {
    const id = chatOf(checked.statement);
    const chat = this.#chats.get(id) ?? {
      lengthHere: (await readChat(this.#core.store, id)).length,
      position: 0,
    };
    const lost = position - chat.position - 1;
    if (lost < 0 || position > 2 ** 32) damaged();
    this.#chats.set(id, { ...chat, position });

    const place = chat.lengthHere > 0 ? await this.#placeHere(checked, position, chat.lengthHere) : undefined;
    if (place === 'present') return false;
    if (place) {
      await this.#admission.mend(checked, place.position, place.order);
      return true;
    }
    if (lost > 0) await this.#admission.leaveHole(id, lost);
    await this.#admission.append(checked, { vouched: true, restored: true, early });
    return true;
  }

  async #placeHere(
    { id, statement }: Verified,
    position: number,
    length: number,
  ): Promise<'present' | { position: number; order?: number } | undefined> {
    const { store } = this.#core;
    const same = await findEntry(store, id);
    if (same) return (await inspect(this.#core, [same], 'full'))[0]?.verified ? 'present' : same;
    const chat = await this.#admission.chat(chatOf(statement));
    // Only a statement that its chain has already gone past can have been lost from here.
    if (position > length || statement.seq > (chat.heads[chainOf(statement)]?.seq ?? 0)) return undefined;
    const rows = await store.list('entries', {
      index: 'place',
      from: [chat.id, position],
      to: [chat.id, position],
    });
    const [occupant] = await inspect(this.#core, rows);
    return occupant?.verified ? undefined : { position, order: occupant?.order };
  }
}
