import type { View } from '../../core/reading/groups.ts';
import {
  findMessage,
  readLatest,
  type ThreadedEntry,
  type TimelineItem,
} from '../../core/reading/timeline.ts';
import type { Chat } from '../../core/stored/chats.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import { awaitsBody, findEntry } from '../../core/stored/entries.ts';
import { loadMedia } from '../../core/stored/media.ts';
import type { Bytes } from '../../crypto/bytes.ts';
import type { Media } from '../../messages/body.ts';
import type { Spoken } from '../../rules/history.ts';
import type { Server } from '../Server.ts';

/** @internal Single messages of a chat, each verified as it is read. */
export class Messages {
  readonly #core: Core;
  readonly #view: View;

  constructor(server: Server, view: View) {
    this.#core = server[CORE];
    this.#view = view;
  }

  /** The message that a statement is, or is a version of. */
  find(id: string): Promise<ThreadedEntry | undefined> {
    return findMessage(this.#core, this.#view, id);
  }

  latest(chat: Chat): Promise<TimelineItem | undefined> {
    return readLatest(this.#core, this.#view, chat);
  }

  /** A statement's stored media, only if it is what the body names. */
  media(id: string, media: Media): Promise<Bytes> {
    return loadMedia(this.#core, id, media);
  }

  /** Whether a version's words never came here, as opposed to having been erased here. */
  async neverCame({ id, content, dispute }: Spoken): Promise<boolean> {
    const row = content.kind === 'absent' && (await findEntry(this.#core.store, id));
    return !!row && awaitsBody(row, !!dispute);
  }
}
