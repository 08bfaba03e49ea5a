import type { Note } from '../../../audio/Player.ts';
import type { Media } from '../../../messages/body.ts';
import { watchChanges } from '../../../server/app/changes.ts';
import { Conversations } from '../../../server/app/Conversations.ts';
import { Listening } from '../../../server/app/Listening.ts';
import { Messages } from '../../../server/app/Messages.ts';
import { Pages } from '../../../server/app/Pages.ts';
import type { ThreadedEntry, TimelineItem, View } from '../../../server/app/vocabulary.ts';
import type { Server } from '../../../server/Server.ts';
import { isDisputed, isTakenBack } from '../chat/disputedPart.ts';
import { tracked } from '../drafts/draftQueue.ts';
import { coalesced } from '../live/coalesced.ts';
import { player } from '../tab/player.ts';

/** How far the keys for next and previous look. Every page is verified as it is read. */
const PAGES_SEARCHED = 10;

/** One user's end of one chat. */
export interface Place {
  server: Server;
  user: string;
  chat: string;
  peer: string;
}

/** The sound of a stored message. It reads from the Server, so it plays on where no row is drawn and no chat is open. */
export class ChatNote implements Note {
  readonly id: string;
  readonly type: string;
  readonly listening: Listening;
  readonly place: Place;
  readonly message: string;
  readonly media: Media;
  readonly load: Note['load'];
  /** The newest of the positions that wait to be kept. Dragging the slider gives many. */
  #unkept = { position: 0, heard: false };

  constructor(place: Place, message: string, media: Media, load: Note['load']) {
    this.id = `${place.user}/${message}`;
    this.type = media.type;
    this.listening = new Listening(place.server, place.user, place.chat, message);
    this.place = place;
    this.message = message;
    this.media = media;
    this.load = load;
  }

  keep(position: number, heard: boolean): void {
    this.#unkept = { position, heard: heard || this.#unkept.heard };
    this.#write();
  }

  /** The very next message, if it is a voice message too. */
  async following(): Promise<ChatNote | undefined> {
    const view = await this.#view();
    const pages = new Pages(this.place.server, view);
    const position = await pages.positionOf(this.message);
    const [next] = position === undefined ? [] : (await pages.after(position)).items;
    return next && this.#noteOf(next, view);
  }

  /** The nearest voice message on one side, whatever stands between. */
  async neighbour(side: 'before' | 'after'): Promise<ChatNote | undefined> {
    const view = await this.#view();
    const pages = new Pages(this.place.server, view);
    let position = await pages.positionOf(this.message);
    for (let read = 0; position !== undefined && read < PAGES_SEARCHED; read++) {
      const { items, first, last } = await pages[side](position);
      for (const item of side === 'after' ? items : items.toReversed()) {
        const note = await this.#noteOf(item, view);
        if (note) return note;
      }
      position = items.length === 0 ? undefined : side === 'after' ? last : first;
    }
    return undefined;
  }

  /** It is gone when it is erased, in any tab, or its chat is. */
  watch(onGone: () => void): () => void {
    const check = coalesced(async () => {
      const content = (await this.find().catch(() => undefined))?.verified?.content;
      if (!content || content.kind === 'absent') onGone();
    });
    check();
    return watchChanges(this.place.server, ({ users, media }) => (users || media) && check());
  }

  async find(): Promise<ThreadedEntry | undefined> {
    return new Messages(this.place.server, await this.#view()).find(this.message);
  }

  /** One that is withdrawn or disputed plays only when it is pressed, where its warning is seen. */
  async #noteOf(item: TimelineItem, view: View): Promise<ChatNote | undefined> {
    if (!('order' in item) || !item.verified || !item.thread) return undefined;
    const { id, content } = item.verified;
    if (content.kind !== 'voice' || isTakenBack(item.thread) || isDisputed(item)) return undefined;
    const messages = new Messages(this.place.server, view);
    const note = new ChatNote(this.place, id, content.media, () => messages.media(id, content.media));
    player.recall(note.id, await note.listening.position());
    return note;
  }

  #view(): Promise<View> {
    return new Conversations(this.place.server, this.place.user).viewOf(this.place.chat);
  }

  /** Locking waits for it. Failing to note a position, on a full disk say, is not worth an interruption. */
  readonly #write = coalesced(() =>
    tracked(this.listening.keep(this.#unkept.position, this.#unkept.heard)).catch(() => undefined),
  );
}
