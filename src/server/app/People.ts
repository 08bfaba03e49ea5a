import { register, type KeyOptions } from '../../core/identity/registration.ts';
import { CORE, type Core, type ServerHandle } from '../../core/stored/Core.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import type { Party } from '../../messages/statement.ts';

/** @internal Everyone whom this browser knows. */
export class People {
  readonly #core: Core;

  constructor(server: ServerHandle) {
    this.#core = server[CORE];
  }

  /** In the order in which they came. */
  all(): Promise<Identity[]> {
    return this.#core.directory.all();
  }

  async create(name: string, key: KeyOptions): Promise<Party> {
    return register(this.#core, name, key);
  }
}
