import { deletedUpTo, type View } from '../../core/reading/groups.ts';
import { findMessage, readLatest } from '../../core/reading/timeline.ts';
import type { Chat } from '../../core/stored/chats.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import { awaitsBody, findEntry } from '../../core/stored/entries.ts';
import { loadMedia } from '../../core/stored/media.ts';
import type { Bytes } from '../../crypto/bytes.ts';
import type { Media } from '../../messages/body.ts';
import type { Spoken } from '../../rules/history.ts';
import type { Server } from '../Server.ts';
import { withTransit, type ThreadedEntry, type TimelineItem } from './transit.ts';

/** @internal Why a statement has no body here, unless it was erased here. */
export type Absence = 'coming' | 'neverCame';

/** @internal Single messages of a chat, each verified as it is read. */
export class Messages {
  readonly #core: Core;
  readonly #view: View;

  constructor(server: Server, view: View) {
    this.#core = server[CORE];
    this.#view = view;
  }

  /** The message that a statement is, or is a version of. */
  async find(id: string): Promise<ThreadedEntry | undefined> {
    const entry = await findMessage(this.#core, this.#view, id);
    return entry && withTransit(this.#core, entry);
  }

  /** Whether a statement is about one that someone else signed, and that `user` has deleted with the chat. */
  async concernsDeleted({ statement }: Spoken, user: string): Promise<boolean> {
    const { chat } = this.#view;
    const row = await findEntry(this.#core.store, statement.target ?? '');
    if (row?.chat !== chat || row.from === statement.from.id) return false;
    return row.position <= (await deletedUpTo(this.#core, chat, user));
  }

  async latest(chat: Chat): Promise<TimelineItem | undefined> {
    const item = await readLatest(this.#core, this.#view, chat);
    return item && withTransit(this.#core, item);
  }

  /** A statement's stored media, only if it is what the body names. */
  media(id: string, media: Media): Promise<Bytes> {
    return loadMedia(this.#core, id, media);
  }

  async absenceOf({ id, content, dispute }: Spoken): Promise<Absence | undefined> {
    const row = content.kind === 'absent' && (await findEntry(this.#core.store, id));
    if (!row || !awaitsBody(row, !!dispute)) return undefined;
    return row.coming ? 'coming' : 'neverCame';
  }
}
