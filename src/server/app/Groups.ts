import { changeGroup, type GroupChange } from '../../core/groups/changeGroup.ts';
import { createGroup } from '../../core/groups/createGroup.ts';
import { CORE, type Core, type ServerHandle } from '../../core/stored/Core.ts';
import type { Party, Recipient } from '../../messages/statement.ts';

/** @internal One user's making and changing of groups. */
export class Groups {
  readonly #core: Core;
  readonly #user: Party;

  constructor(server: ServerHandle, user: Party) {
    this.#core = server[CORE];
    this.#user = user;
  }

  /** Gives the group's id. */
  create(name: string, members: readonly Party[]): Promise<string> {
    return createGroup(this.#core, this.#user, name, members);
  }

  /** Signs one new roster, however many join. */
  async change(group: Recipient, change: GroupChange): Promise<void> {
    await changeGroup(this.#core, { from: this.#user, to: group }, change);
  }
}
