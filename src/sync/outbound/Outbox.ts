import { secretsOf } from '../../core/identity/relaySecrets.ts';
import { allChats } from '../../core/stored/chats.ts';
import {
  NO_PROGRESS,
  readAllProgress,
  siblingDevice,
  siblingId,
  type Progress,
} from '../../core/stored/deliveries.ts';
import { chatId, isGroupChat, membersOf } from '../../messages/chain.ts';
import type { Own } from '../own/ownCard.ts';
import type { Post } from '../Post.ts';
import { Backoff } from '../time/Backoff.ts';
import { Channel } from './Channel.ts';
import { Ledger } from './Ledger.ts';
import { Rounds } from './Rounds.ts';
import { NO_KEY, type Sender } from './Sender.ts';

interface Slot {
  channel: Channel;
  state: 'idle' | 'running' | 'again' | 'dropped';
  retry: Backoff;
}

/** A user's channels. Each runs by itself, so that a slow relay or a full mailbox holds up no other. */
export class Outbox {
  readonly #post: Post;
  readonly #sender: Sender;
  readonly #own: () => Own | undefined;
  readonly #onChange: () => void;
  readonly #chats = new Map<string, { slots: Map<string, Slot>; stored: Map<string, Progress> }>();
  readonly #rounds: Rounds;
  readonly #troubled = new Set<Channel>();
  /** The chats whose channels have got further, which the user's other devices have yet to be told. */
  readonly #stirred = new Set<string>();
  #running = 0;

  /** `onChange` is called whenever a channel comes to rest. */
  constructor(post: Post, sender: Sender, own: () => Own | undefined, onChange: () => void) {
    this.#post = post;
    this.#sender = sender;
    this.#own = own;
    this.#onChange = onChange;
    this.#rounds = new Rounds(post.clock, (chat) => {
      for (const channel of this.in(chat)) {
        channel.outflow.passReceiptsOn();
        this.mark(channel);
      }
    });
  }

  get isBusy(): boolean {
    return this.#running > 0;
  }

  /** Only what may pass. */
  get trouble(): string | undefined {
    return [...this.#troubled].map(({ ledger }) => ledger.progress.trouble).find((each) => each !== NO_KEY);
  }

  get all(): Channel[] {
    return [...this.#chats.keys()].flatMap((chat) => this.in(chat));
  }

  in(chat: string): Channel[] {
    return [...(this.#chats.get(chat)?.slots.values() ?? [])].map(({ channel }) => channel);
  }

  find(chat: string, peer: string): Channel | undefined {
    return this.#chats.get(chat)?.slots.get(peer)?.channel;
  }

  /** Finds who is owed what in these chats, or in all. */
  async survey(own: Own, only?: readonly string[]): Promise<void> {
    const { core, user, chats } = this.#post;
    const users = await core.directory.rows();
    const contacts = users.find(({ id }) => id === user)?.contacts ?? {};
    const housemates = own.circle
      ? Object.values((await secretsOf(core, user)).seat?.housemates ?? {}).flat()
      : [];
    const locals = new Set([...users.flatMap(({ id, local }) => (local ? id : [])), ...housemates]);
    const all = only ?? (await allChats(core.store));
    for (const chat of new Set([...all, ...(only ? [] : [chatId(user, user)])]))
      if (membersOf(chat).includes(user)) await this.#markSiblings(chat, own);
    for (const { ledger } of only ? [] : this.all) {
      const { chat, peer } = ledger.ends;
      const device = siblingDevice(peer);
      if (device ? !own.boxes.some((box) => box.device === device) : locals.has(peer))
        await this.#drop(chat, peer);
    }
    for (const [peer, relation] of Object.entries(contacts)) {
      const chat = chatId(user, peer);
      if (only && !only.includes(chat)) continue;
      if (relation === 'accepted' && !locals.has(peer)) this.mark(await this.open(chat, peer));
      else await this.#drop(chat, peer);
    }
    for (const chat of all.filter(isGroupChat)) {
      const snapshot = await chats.read(chat);
      const people = snapshot.group?.everyone ?? [];
      if (!people.includes(user)) continue;
      await this.#markSiblings(chat, own);
      for (const peer of people.filter((id) => !locals.has(id))) {
        const channel = await this.open(chat, peer);
        if (channel.isAffectedBy(snapshot, own)) this.mark(channel);
      }
      this.#rounds.consider(snapshot, own);
    }
  }

  async open(chat: string, peer: string): Promise<Channel> {
    const { core, user, clock } = this.#post;
    const known = this.#chats.get(chat) ?? {
      slots: new Map<string, Slot>(),
      stored: await readAllProgress(core, user, chat),
    };
    this.#chats.set(chat, known);
    const open = known.slots.get(peer)?.channel;
    if (open) return open;
    const ledger = new Ledger(core, { me: user, peer, chat }, known.stored.get(peer) ?? NO_PROGRESS);
    const channel: Channel = new Channel(this.#post, ledger, () => this.mark(channel));
    known.slots.set(peer, {
      channel,
      state: 'idle',
      retry: new Backoff(clock, 1000, 600_000, () => this.mark(channel)),
    });
    return channel;
  }

  /** Has a channel look at what it can do. After a failure it first waits its time, unless `now`. */
  mark(channel: Channel, { now = false } = {}): void {
    const { chat, peer } = channel.ledger.ends;
    const slot = this.#chats.get(chat)?.slots.get(peer);
    if (now) slot?.retry.reset();
    if (slot?.state === 'running') slot.state = 'again';
    if (slot?.state !== 'idle' || slot.retry.isWaiting || this.#post.turns.ended) return;
    slot.state = 'running';
    this.#running++;
    this.#post.turns.run(() => this.#serve(slot));
  }

  stop(): void {
    this.#rounds.stop();
    for (const { slots } of this.#chats.values()) for (const slot of slots.values()) silence(slot);
  }

  async #markSiblings(chat: string, own: Own): Promise<void> {
    for (const { device } of own.boxes)
      if (device !== own.here) this.mark(await this.open(chat, siblingId(own.id, device)));
  }

  /** One step at a time, so that other work gets its turn in between. */
  async #serve(slot: Slot): Promise<void> {
    let again = false;
    try {
      const own = this.#own();
      if (slot.state === 'again') slot.state = 'running';
      const step = own && slot.state !== 'dropped' ? await this.#sender.step(slot.channel, own) : 'rest';
      if (typeof step === 'object') slot.retry.schedule(step.retryMs);
      else if (!slot.channel.ledger.progress.trouble) slot.retry.reset();
      again = step === 'again';
    } finally {
      const { state } = slot as Pick<Slot, 'state'>;
      this.#troubled[slot.channel.ledger.progress.trouble ? 'add' : 'delete'](slot.channel);
      if (state === 'dropped' || this.#post.turns.ended) silence(slot);
      else slot.state = 'idle';
      if (again || state === 'again') this.mark(slot.channel);
      if (!siblingDevice(slot.channel.ledger.ends.peer)) this.#stirred.add(slot.channel.ledger.ends.chat);
      if (--this.#running === 0) this.#rest();
      this.#onChange();
    }
  }

  #rest(): void {
    this.#post.chats.forgetRows();
    const channels = [...this.#stirred].flatMap((chat) => this.in(chat));
    this.#stirred.clear();
    for (const channel of channels) if (siblingDevice(channel.ledger.ends.peer)) this.mark(channel);
  }

  /** What they send meanwhile is not kept, so if they are accepted again, the two start by comparing. */
  async #drop(chat: string, peer: string): Promise<void> {
    const channel = await this.open(chat, peer);
    await channel.ledger.update({ knows: 0, flight: undefined, trouble: undefined });
    const slot = this.#chats.get(chat)?.slots.get(peer);
    if (slot) silence(slot);
    this.#troubled.delete(channel);
    this.#chats.get(chat)?.slots.delete(peer);
    this.#chats.get(chat)?.stored.set(peer, channel.ledger.progress);
  }
}

function silence(slot: Slot): void {
  slot.state = 'dropped';
  slot.retry.reset();
  slot.channel.alarm.clear();
}
