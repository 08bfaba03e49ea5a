import { CORE, type Core } from '../../core/stored/Core.ts';
import type { Route } from '../../core/writing/sending.ts';
import type { Server } from '../Server.ts';

/**
 * @internal What a person signs about the very version of a message that is on their screen. A `Chat` responds to
 * the newest version, and the screen may lag behind that.
 */
export class Responses {
  readonly #core: Core;
  readonly #route: Route;

  constructor(server: Server, route: Route) {
    this.#core = server[CORE];
    this.#route = route;
  }

  /** An empty emoji takes a reaction back. */
  async react(version: string, emoji: string): Promise<void> {
    const { deliver } = await import('../../core/writing/sending.ts');
    await deliver(this.#core, this.#route, () => ({ type: 'reaction', target: version, fields: { emoji } }));
  }

  /** `check` runs while nothing else can be stored, and may throw to stop it. */
  async answer(version: string, answer: 'approved' | 'declined', check: () => Promise<void>): Promise<void> {
    const { deliver } = await import('../../core/writing/sending.ts');
    await deliver(this.#core, this.#route, async () => {
      await check();
      return { type: 'answer', target: version, fields: { answer } };
    });
  }
}
