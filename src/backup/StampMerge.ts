import type { Core } from '../core/stored/Core.ts';
import { loggedStampChanges, type NotedStamp } from '../core/stored/stamps.ts';
import type { Change } from '../storage/Store.ts';

/** Gathers a backup's stamps. One that does not hold is left out, since the history is whole without it. */
export class StampMerge {
  readonly #core: Core;
  readonly #chats = new Map<string, NotedStamp[]>();

  constructor(core: Core) {
    this.#core = core;
  }

  async add(chat: string, stamps: readonly unknown[]): Promise<void> {
    const { newStampsAmong } = await import('../documents/cms/checkStamps.ts');
    const found = await newStampsAmong(this.#core, chat, stamps);
    this.#chats.set(chat, (this.#chats.get(chat) ?? []).concat(found));
  }

  async changes(): Promise<Change[]> {
    const all = [...this.#chats].map(([chat, stamps]) => loggedStampChanges(this.#core, chat, stamps));
    return (await Promise.all(all)).flat();
  }
}
