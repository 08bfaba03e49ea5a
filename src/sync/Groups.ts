import { readGroup } from '../core/reading/groups.ts';
import { readChat, type Chat } from '../core/stored/chats.ts';
import type { Core } from '../core/stored/Core.ts';
import type { Group } from '../rules/Group.ts';

/** Spares verifying a group's rosters for every packet. Admission does not rely on it, and reads them anew. */
export class Groups {
  readonly #core: Core;
  readonly #read = new Map<string, { state: string; group: Group }>();

  constructor(core: Core) {
    this.#core = core;
  }

  async of(chat: Chat): Promise<Group> {
    const state = `${chat.revision ?? 0} ${chat.rosters.join()}`;
    const known = this.#read.get(chat.id);
    if (known?.state === state) return known.group;
    const { group, damaged } = await readGroup(this.#core, chat);
    if (!damaged && group.current) this.#read.set(chat.id, { state, group });
    return group;
  }

  async named(id: string): Promise<Group> {
    return this.of(await readChat(this.#core.store, id));
  }
}
