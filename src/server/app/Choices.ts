import { setRelation, updateUser } from '../../core/identity/choices.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import type { Server } from '../Server.ts';

/** @internal What a user decides for themselves, and nobody signs. */
export class Choices {
  readonly #core: Core;
  readonly #user: string;

  constructor(server: Server, user: string) {
    this.#core = server[CORE];
    this.#user = user;
  }

  setMuted(chat: string, muted: boolean): Promise<void> {
    return updateUser(this.#core, this.#user, (row) => ({
      muted: muted ? [...row.muted, chat] : row.muted.filter((id) => id !== chat),
    }));
  }

  setReceipts(receipts: boolean): Promise<void> {
    return updateUser(this.#core, this.#user, () => ({ receipts }));
  }

  /** Notes the key whose safety number was compared or, without one, forgets it. */
  setVerified(contact: string, fingerprint: string | undefined): Promise<void> {
    return updateUser(this.#core, this.#user, ({ verified: { [contact]: _, ...others } }) => ({
      verified: fingerprint === undefined ? others : { ...others, [contact]: fingerprint },
    }));
  }

  setRelation(contact: string, relation: Identity['contacts'][string]): Promise<void> {
    return setRelation(this.#core, this.#user, contact, relation);
  }

  /** Accepts someone, unless the user already stands to them in some way. */
  addContact(contact: string): Promise<void> {
    return updateUser(this.#core, this.#user, ({ contacts }) => ({
      contacts: { [contact]: 'accepted', ...contacts },
    }));
  }
}
