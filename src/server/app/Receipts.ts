import type { View } from '../../core/reading/groups.ts';
import { owesReceipt } from '../../core/reading/owed.ts';
import { readStages, type Stages } from '../../core/reading/stages.ts';
import type { Chat } from '../../core/stored/chats.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import { deliveriesPrefix } from '../../core/stored/deliveries.ts';
import type { Route } from '../../core/writing/sending.ts';
import { chatOf } from '../../messages/chain.ts';
import { startingWith } from '../../storage/Store.ts';
import type { Server } from '../Server.ts';
import type { Change } from './changes.ts';

/** @internal How far one user has read a chat, and how far their own messages have got. */
export class Receipts {
  readonly #core: Core;
  readonly #route: Route;

  constructor(server: Server, route: Route) {
    this.#core = server[CORE];
    this.#route = route;
  }

  stages(view: View): Promise<Stages> {
    return readStages(this.#core, view, this.#route.from.id);
  }

  changedBy({ deliveries }: Change): boolean {
    return deliveries.some((id) => id.startsWith(this.#prefix));
  }

  /** Whether anything has reached this device that is not in the chat yet. */
  async isReceiving(): Promise<boolean> {
    return (await this.#core.store.keys('inbox', { ...startingWith(this.#prefix), limit: 1 })).length > 0;
  }

  receivedBy({ inbox }: Change): boolean {
    return inbox.some((id) => id.startsWith(this.#prefix));
  }

  get #prefix(): string {
    return deliveriesPrefix(this.#route.from.id, chatOf(this.#route));
  }

  /** Whether someone else has written since the user's last receipt. */
  owed(summary: Chat): boolean {
    return owesReceipt(summary, this.#route.from.id);
  }
}
