import type { Admission } from '../core/admission/Admission.ts';
import { restage } from '../core/admission/stage.ts';
import { readGroup } from '../core/reading/groups.ts';
import { inspect, type Entry, type Verified } from '../core/reading/inspection.ts';
import { hasHoles } from '../core/stored/chats.ts';
import type { Core } from '../core/stored/Core.ts';
import { expected } from '../error.ts';
import { chatOf, isGroupChat } from '../messages/chain.ts';
import type { BackupEntry } from './format.ts';
import { damaged } from './openBackup.ts';

interface Merging {
  /** Whether this browser has none of the chat, so that the backup's positions hold here too. */
  fresh: boolean;
  /** Whether what is added may belong before what is here. */
  gapped: boolean;
  /** The backup's last position so far, and whether it has skipped any. */
  position: number;
  afterLoss: boolean;
}

/** Adds a backup's entries to what is here. Statements are matched by id and placed by what they follow. */
export class HistoryMerge {
  readonly #core: Core;
  readonly #admission: Admission;
  readonly #chats = new Map<string, Merging>();

  constructor(core: Core, admission: Admission) {
    this.#core = core;
    this.#admission = admission;
  }

  /** Whether anything was added. */
  async add(
    checked: Verified,
    { position, early, held, coming, lapsed, opens, arrived }: BackupEntry,
  ): Promise<boolean> {
    const { staging } = this.#admission;
    const id = chatOf(checked.statement);
    const merging = this.#chats.get(id) ?? (await this.#begin(id));
    const lost = position - merging.position - 1;
    if (lost < 0 || position > 2 ** 32) damaged();
    const afterLoss = merging.afterLoss || lost > 0;
    this.#chats.set(id, { ...merging, position, afterLoss });

    if (merging.fresh && lost > 0) {
      const chat = await staging.chat(id);
      staging.setChat({ ...chat, length: chat.length + lost });
    }
    const here = merging.fresh ? undefined : await this.#stored(checked.id);
    if (here && !here.verified) {
      const { order, position: place, row } = here;
      await restage(staging, checked, { early, held, lapsed, arrived, ...row, order, position: place });
      return true;
    }
    if (here?.verified && (here.verified.content.kind !== 'absent' || checked.content.kind === 'absent'))
      return false;
    if (!merging.fresh && (merging.gapped || afterLoss)) staging.rearrange(id);
    return this.#admission
      .append(checked, { from: 'backup', early, held, coming, lapsed, opens, afterLoss }, arrived ?? null)
      .then(
        () => true,
        (error: unknown) => {
          if (expected(error).code !== 'replay') throw error;
          return false;
        },
      );
  }

  async #begin(id: string): Promise<Merging> {
    const chat = await this.#admission.staging.chat(id);
    const opened = isGroupChat(id) && (await readGroup(this.#core, chat)).group.openings.length > 0;
    const gapped = opened || (await hasHoles(this.#core.store, chat));
    return { fresh: chat.length === 0, gapped, position: 0, afterLoss: false };
  }

  /** Also a row that has lost its shape. */
  async #stored(id: string): Promise<Entry | undefined> {
    const rows = await this.#core.store.list('entries', { index: 'id', from: [id], to: [id] });
    return (await inspect(this.#core, rows, 'full'))[0];
  }
}
