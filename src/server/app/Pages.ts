import type { View } from '../../core/reading/groups.ts';
import { inspectOne, type Depth, type Entry } from '../../core/reading/inspection.ts';
import {
  endOf,
  readAfter,
  readAround,
  readBefore,
  threaded,
  type Page,
} from '../../core/reading/timeline.ts';
import { readChat, type Chat } from '../../core/stored/chats.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import { findEntry } from '../../core/stored/entries.ts';
import type { Server } from '../Server.ts';
import { withTransit, type TimelineItem } from './transit.ts';

/** @internal A chat, read and verified a page at a time. */
export class Pages {
  readonly #core: Core;
  readonly #view: View;

  constructor(server: Server, view: View) {
    this.#core = server[CORE];
    this.#view = view;
  }

  /** Its length, unread counts and the like, which say where to look and vouch for nothing. */
  summary(): Promise<Chat> {
    return readChat(this.#core.store, this.#view.chat);
  }

  /** The last position that may be seen. */
  async end(summary?: Chat): Promise<number> {
    return endOf(this.#view, summary ?? (await this.summary()));
  }

  /** The page that ends just before a position, or the newest one. */
  before(position?: number): Promise<Page> {
    return this.#withTransit(readBefore(this.#core, this.#view, position));
  }

  after(position: number): Promise<Page> {
    return this.#withTransit(readAfter(this.#core, this.#view, position));
  }

  around(position: number): Promise<Page> {
    return this.#withTransit(readAround(this.#core, this.#view, position));
  }

  async positionOf(id: string): Promise<number | undefined> {
    return (await findEntry(this.#core.store, id))?.position;
  }

  /** An entry as it is now, or the gap that it has left. */
  async reread({ order, position }: Entry, depth: Depth): Promise<TimelineItem> {
    const entry = await inspectOne(this.#core, order, depth);
    if (!entry) return { position, missing: 1 };
    return withTransit(this.#core, await threaded(this.#core, this.#view, entry));
  }

  async #withTransit(reading: Promise<Page>): Promise<Page> {
    const page = await reading;
    return { ...page, items: await Promise.all(page.items.map((item) => withTransit(this.#core, item))) };
  }
}
