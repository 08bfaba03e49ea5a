import type { Core } from '../../core/stored/Core.ts';
import { deliveriesPrefix, saveProgress, type Progress } from '../../core/stored/deliveries.ts';

/** One user's chat with one person on another device. */
export interface Ends {
  me: string;
  peer: string;
  chat: string;
}

/** A channel's progress, in memory and on disk. */
export class Ledger {
  readonly ends: Ends;
  readonly #core: Core;
  #progress: Progress;

  constructor(core: Core, ends: Ends, progress: Progress) {
    this.#core = core;
    this.ends = ends;
    this.#progress = progress;
  }

  get progress(): Progress {
    return this.#progress;
  }

  async update(changes: Partial<Progress>): Promise<void> {
    const next = { ...this.#progress, ...changes };
    if (JSON.stringify(next) === JSON.stringify(this.#progress)) return;
    const { me, chat, peer } = this.ends;
    await saveProgress(this.#core, deliveriesPrefix(me, chat) + peer, next);
    this.#progress = next;
  }
}
