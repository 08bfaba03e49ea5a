import { setRelation, updateUser } from '../../core/identity/choices.ts';
import { listConversations } from '../../core/reading/conversations.ts';
import { readChat } from '../../core/stored/chats.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import type { VersionVector } from '../../messages/chain.ts';
import { cleanUsername } from '../../messages/username.ts';
import type { Server } from '../Server.ts';

/** @internal What a user decides for themselves, and nobody signs. */
export class Choices {
  readonly #core: Core;
  readonly #user: string;

  constructor(server: Server, user: string) {
    this.#core = server[CORE];
    this.#user = user;
  }

  /** The chat stays on the side of the archive that it is on, whatever has been written since it was put there. */
  setMuted(chat: string, muted: boolean): Promise<void> {
    return updateUser(this.#core, this.#user, async (row) => {
      const all = row.archived?.[chat] && (await listConversations(this.#core, this.#user));
      const stays = all?.some((each) => each.chat.id === chat && each.archived);
      return {
        muted: toggled(row.muted, chat, muted),
        ...(all && {
          archived: withValue(row.archived, chat, stays ? await this.#reached(chat) : undefined),
        }),
      };
    });
  }

  /** A pinned chat leaves the archive. */
  setPinned(chat: string, pinned: boolean): Promise<void> {
    return updateUser(this.#core, this.#user, (row) => ({
      pinned: toggled(row.pinned, chat, pinned),
      ...(pinned && { archived: withValue(row.archived, chat, undefined) }),
    }));
  }

  /** An archived chat loses its pin. */
  setArchived(chat: string, archived: boolean): Promise<void> {
    return updateUser(this.#core, this.#user, async (row) => ({
      archived: withValue(row.archived, chat, archived ? await this.#reached(chat) : undefined),
      ...(archived && { pinned: toggled(row.pinned, chat, false) }),
    }));
  }

  /** A reminder for the user. It takes back no receipt. */
  setMarkedUnread(chat: string, marked: boolean): Promise<void> {
    return updateUser(this.#core, this.#user, (row) => ({
      markedUnread: toggled(row.markedUnread, chat, marked),
    }));
  }

  /** A blank one removes it. Rejects with `invalid-username` what could not be a name. */
  async setNickname(contact: string, typed: string | undefined): Promise<void> {
    const nickname = typed?.trim() ? cleanUsername(typed) : undefined;
    await updateUser(this.#core, this.#user, (row) => ({
      nicknames: withValue(row.nicknames, contact, nickname),
    }));
  }

  setReceipts(receipts: boolean): Promise<void> {
    return updateUser(this.#core, this.#user, () => ({ receipts }));
  }

  /** Notes the key whose safety number was compared or, without one, forgets it. */
  setVerified(contact: string, fingerprint: string | undefined): Promise<void> {
    return updateUser(this.#core, this.#user, ({ verified }) => ({
      verified: withValue(verified, contact, fingerprint),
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

  async #reached(chat: string): Promise<VersionVector> {
    const { heads } = await readChat(this.#core.store, chat);
    return Object.fromEntries(Object.entries(heads).map(([chain, { seq }]) => [chain, seq]));
  }
}

function toggled(chats: readonly string[] | undefined, chat: string, on: boolean): string[] {
  const others = (chats ?? []).filter((id) => id !== chat);
  return on ? [...others, chat] : others;
}

function withValue<T>(
  values: Record<string, T> | undefined,
  key: string,
  value: NoInfer<T> | undefined,
): Record<string, T> {
  const { [key]: _, ...others } = values ?? {};
  return value === undefined ? others : { ...others, [key]: value };
}
