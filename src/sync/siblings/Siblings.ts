import { readChat, type Chat } from '../../core/stored/chats.ts';
import { siblingDevice } from '../../core/stored/deliveries.ts';
import { findEntry } from '../../core/stored/entries.ts';
import {
  addsTo,
  joinNotes,
  joinWords,
  NO_NOTES,
  notesChange,
  readNotes,
  type Notes,
} from '../../core/stored/notes.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { chatId, type VersionVector } from '../../messages/chain.ts';
import { knowsDevices } from '../card.ts';
import type { Channel } from '../outbound/Channel.ts';
import type { Outbox } from '../outbound/Outbox.ts';
import type { News } from '../outbound/Way.ts';
import { deviceIn } from '../own/circle.ts';
import type { Own } from '../own/ownCard.ts';
import type { Sibling } from '../packet.ts';
import type { Post } from '../Post.ts';
import { arrivalChange, readArrival, type Arrival } from './arrival.ts';
import { Choices } from './Choices.ts';
import { noteHeard } from './heard.ts';
import { keepPeople } from './people.ts';
import { StampFeed } from './StampFeed.ts';
import { readElsewhere, readHere } from './unread.ts';

/** A new device is told what up to this many people have confirmed. More would weigh on every later packet. */
const FEW = 8;

/** What a user's devices tell each other besides statements: notes on each chat, and in the user's own, their choices. */
export class Siblings {
  readonly #post: Post;
  readonly #outbox: () => Outbox;
  readonly #choices: Choices;
  /** By chat. While its first unread message stays the same, nothing more has been read. */
  readonly #read = new Map<string, { first: string; read: VersionVector }>();
  #arrival: Arrival | undefined;

  private constructor(post: Post, outbox: () => Outbox) {
    this.#post = post;
    this.#outbox = outbox;
    this.#choices = new Choices(post);
  }

  static async open(post: Post, outbox: () => Outbox): Promise<Siblings> {
    const siblings = new Siblings(post, outbox);
    siblings.#arrival = await readArrival(post.core, post.user);
    return siblings;
  }

  /** Until a chat has come over, everyone else would offer all of it too. What the user writes there does not wait. */
  async holds({ ledger: { ends } }: Channel, own: Own): Promise<boolean> {
    const arrival = this.#arrival;
    if (arrival && !deviceIn(own, arrival.from)) await this.#await(undefined);
    if (!this.#arrival?.chats[ends.chat] || siblingDevice(ends.peer) === arrival?.from) return false;
    return !(await readChat(this.#post.core.store, ends.chat)).heads[`${own.id}/${own.chain}`];
  }

  /** Takes in what someone has confirmed to another of the user's devices. */
  async catchUp({ ledger }: Channel): Promise<void> {
    const { me, chat, peer } = ledger.ends;
    const word = (await readNotes(this.#post.core, me, chat))?.words[peer];
    if (word) await ledger.update(joinWords(ledger.progress, word));
  }

  async newsFor({ ledger }: Channel, own: Own, device: string): Promise<News> {
    const { user, clock } = this.#post;
    const { chat } = ledger.ends;
    const { notes: theirs = NO_NOTES, choices: confirmed = 0, hasStamps } = ledger.progress;
    const notes = await this.#notesOn(chat, own, { forNew: ledger.progress.epoch === 0 });
    const { hasChoices, ...page } =
      chat === chatId(user, user) ? await this.#choices.pageFor(device, confirmed) : {};
    const isNews = addsTo(theirs, notes) || 'choices' in page;
    const always = { device: own.here, at: clock.now(), notes, hasChoices, hasStamps };
    return {
      always,
      stamps: await new StampFeed(this.#post, ledger, device).news(),
      telling: isNews
        ? { key: await sha256(JSON.stringify([notes, page])), sibling: { ...always, ...page, tells: true } }
        : undefined,
    };
  }

  /** To be called before the packet's entries are admitted. */
  async hear({ ledger }: Channel, sibling: Sibling): Promise<void> {
    const { device, at, notes, people = [], choices, hasChoices = 0 } = sibling;
    const { core, user } = this.#post;
    const { notes: before = NO_NOTES, choices: confirmed = 0 } = ledger.progress;
    await keepPeople(this.#post, people);
    const complete = !!choices && (await this.#choices.take(device, choices));
    if (complete && this.#arrival?.from === device) await this.#await({ ...this.#arrival, choices: false });
    await this.#keep(ledger.ends.chat, notes);
    await ledger.update({ notes: joinNotes(before, notes), choices: Math.max(confirmed, hasChoices) });
    await new StampFeed(this.#post, ledger, device).hear(sibling);
    await noteHeard(core, user, device, at);
  }

  /** For when something has been admitted in a chat, and no file of it is being fetched. */
  async noteAdmitted(chat: string): Promise<void> {
    const arrival = this.#arrival;
    const { [chat]: awaited, ...chats } = arrival?.chats ?? {};
    if (arrival && awaited && (await findEntry(this.#post.core.store, awaited.last))) {
      await this.#await({ ...arrival, chats });
      for (const channel of this.#outbox().in(chat)) this.#outbox().mark(channel);
    }
  }

  async #await(arrival: Arrival | undefined): Promise<void> {
    const { core, user } = this.#post;
    await core.store.write([await arrivalChange(core, user, arrival)]);
    this.#arrival = arrival;
  }

  async #keep(chat: string, notes: Notes): Promise<void> {
    const { core, user } = this.#post;
    const stored = await readNotes(core, user, chat);
    if (stored && !addsTo(stored, notes)) return;
    const joined = joinNotes(stored ?? NO_NOTES, notes);
    await core.store.exclusive(async () =>
      core.store.write([
        await notesChange(core, user, chat, joined),
        ...(await readElsewhere(core, chat, user, joined.read)),
      ]),
    );
    for (const channel of this.#outbox().in(chat))
      if (notes.words[channel.ledger.ends.peer]) this.#outbox().mark(channel);
  }

  async #notesOn(id: string, own: Own, { forNew }: { forNew: boolean }): Promise<Notes> {
    const { core, user, chats, cards } = this.#post;
    const channels = this.#outbox()
      .in(id)
      .filter(({ ledger }) => !siblingDevice(ledger.ends.peer));
    const words: Notes['words'] = {};
    for (const { ledger } of channels) {
      const { epoch, knows, confirmed } = ledger.progress;
      const card = epoch > 0 ? await cards.of(ledger.ends.peer) : undefined;
      if (card && !knowsDevices(card)) words[card.id] = { epoch, knows, confirmed };
      else if (card && forNew && channels.length <= FEW) words[card.id] = { epoch, knows: 0, confirmed };
    }
    const sent = channels.length > 0 ? Math.min(...channels.map(({ dispatched }) => dispatched)) : 0;
    return joinNotes((await readNotes(core, user, id)) ?? NO_NOTES, {
      read: await this.#readIn((await chats.read(id)).chat),
      sent: sent > 0 ? { [`${user}/${own.chain}`]: sent } : {},
      words,
    });
  }

  async #readIn(chat: Chat): Promise<VersionVector> {
    const { core, user } = this.#post;
    const first = `${chat.revision} ${chat.unread[user]?.first}`;
    const known = this.#read.get(chat.id);
    const read = chat.unread[user] && known?.first === first ? known.read : await readHere(core, chat, user);
    this.#read.set(chat.id, { first, read });
    return read;
  }
}
