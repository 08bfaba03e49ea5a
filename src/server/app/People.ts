import { CORE, type Core } from '../../core/stored/Core.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import type { Server } from '../Server.ts';

/** @internal Everyone whom this browser knows. */
export class People {
  readonly #core: Core;

  constructor(server: Server) {
    this.#core = server[CORE];
  }

  /** In the order in which they came. */
  all(): Promise<Identity[]> {
    return this.#core.directory.all();
  }
}
