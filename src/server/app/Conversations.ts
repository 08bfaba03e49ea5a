import { listConversations, type Conversation } from '../../core/reading/conversations.ts';
import { viewOf, type View } from '../../core/reading/groups.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import type { Server } from '../Server.ts';

/** @internal One user's chats. */
export class Conversations {
  readonly #core: Core;
  readonly #user: string;

  constructor(server: Server, user: string) {
    this.#core = server[CORE];
    this.#user = user;
  }

  /** The most recent first. */
  list(): Promise<Conversation[]> {
    return listConversations(this.#core, this.#user);
  }

  /** What the user may see of a chat, as of now. */
  viewOf(chat: string): Promise<View> {
    return viewOf(this.#core, chat, this.#user);
  }
}
