import { CORE, type Core } from '../../core/stored/Core.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import { knowledgeOf } from '../../documents/certificates/certificateStore.ts';
import type { Knowledge } from '../../documents/knowledge.ts';
import { certificateStoreId } from '../../storage/settings.ts';
import type { Server } from '../Server.ts';
import type { Change } from './changes.ts';

/** @internal What a user knows from outside the evidence: the keys and certificates that they trust. */
export class Trust {
  readonly #core: Core;
  readonly #user: Identity | undefined;

  constructor(server: Server, user: Identity | undefined) {
    this.#core = server[CORE];
    this.#user = user;
  }

  /** Empty without a user. */
  knowledge(): Promise<Knowledge> {
    return knowledgeOf(this.#core, this.#user);
  }

  /** The users of a browser share certificates and lists, so anyone's count. */
  changedBy({ settings }: Change): boolean {
    return settings.some((id) => id.startsWith(certificateStoreId('')));
  }
}
