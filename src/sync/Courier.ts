import { readRelaySecrets } from '../core/identity/relaySecrets.ts';
import { allChats } from '../core/stored/chats.ts';
import type { Core } from '../core/stored/Core.ts';
import { CountersignError, messageOf, type ErrorCode } from '../error.ts';
import { chatId, isGroupChat } from '../messages/chain.ts';
import { Backoff } from './Backoff.ts';
import type { Card } from './card.ts';
import { Cards } from './Cards.ts';
import { RelayRefusal, type Connection } from './Connection.ts';
import { Delivery } from './Delivery.ts';
import { letIn } from './gate.ts';
import { Groups } from './Groups.ts';
import { Inbox } from './Inbox.ts';
import { openPacket, PACKET_VERSION, sealPacket, type Packet } from './packet.ts';
import { learnHistory } from './requests.ts';

/** Failures that no channel would get past. Any other holds up only its own. */
const OF_ALL_CHANNELS: readonly ErrorCode[] = [
  'relay-unreachable',
  'storage-full',
  'storage-failed',
  'locked',
];

/** A longer card is not sent along. Its receiver looks it up. */
const MAX_CARD_IN_PACKET = 50_000;
/** How many other members are asked, each time that a statement is still missing. */
const BYSTANDERS = 4;

/** A connection that the relay has welcomed. */
export interface Session {
  connection: Connection;
  card: Card;
  store: string;
}

/** Moves one user's packets in and out. Its methods are called one at a time. */
export class Courier {
  /** Why something cannot be sent for now. */
  trouble: string | undefined;
  readonly #core: Core;
  readonly #user: string;
  readonly #cards: Cards;
  readonly #groups: Groups;
  readonly #wake: () => void;
  readonly #deliveries = new Map<string, Delivery>();
  readonly #inboxes = new Map<string, { inbox: Inbox; wanting: Backoff }>();
  /** In turn, so that one large file does not hold up other chats. */
  readonly #due = new Set<Delivery>();
  readonly #postponed = new Set<Delivery>();
  readonly #retry = new Backoff(1000, 60_000, () => {
    for (const delivery of this.#postponed) this.#mark(delivery);
    this.#postponed.clear();
  });

  /** `wake` is called when there may be something to send. */
  constructor(core: Core, user: string, wake: () => void) {
    this.#core = core;
    this.#user = user;
    this.#cards = new Cards(core);
    this.#groups = new Groups(core);
    this.#wake = wake;
  }

  /** Finds who is owed what in these chats, or in all. */
  async survey(only?: readonly string[]): Promise<void> {
    const users = await this.#core.directory.rows();
    const contacts = users.find(({ id }) => id === this.#user)?.contacts ?? {};
    const isRemote = (id: string): boolean => !users.some((user) => user.id === id && user.local);
    for (const [peer, relation] of Object.entries(contacts)) {
      const chat = chatId(this.#user, peer);
      if (relation === 'accepted' && isRemote(peer)) {
        if (!only || only.includes(chat)) this.#mark(this.#delivery(chat, peer));
      } else this.#drop(`${chat} ${peer}`);
    }
    for (const chat of (only ?? (await allChats(this.#core.store))).filter(isGroupChat)) {
      const people = (await this.#groups.named(chat)).everyone;
      if (people.includes(this.#user))
        for (const peer of people.filter(isRemote)) this.#mark(this.#delivery(chat, peer));
    }
  }

  /** Sends one packet if there is one, and says whether there may be more. */
  async sendNext({ connection, card, store }: Session): Promise<boolean> {
    const [delivery] = this.#due;
    if (!delivery) return false;
    this.#due.delete(delivery);
    const { me, peer, chat } = delivery.channel;
    try {
      const outgoing = await delivery.next(card, store, (await this.#cards.of(peer))?.epoch);
      if (!outgoing) return true;
      const to = await this.#receiverOf(delivery, connection, !!outgoing.parts.ask);
      if (!to)
        throw new CountersignError('unknown-receiver', 'The relay does not know one of the receivers yet.');
      const row = await this.#core.directory.row(me);
      const introduction = outgoing.introduce && {
        card: card.jws.length > MAX_CARD_IN_PACKET ? undefined : card.jws,
        invite: (await readRelaySecrets(this.#core, row)).introductions[peer],
      };
      const wishes = outgoing.needing ? await (await this.#inbox(chat)).inbox.wishes(peer) : undefined;
      const header = {
        v: PACKET_VERSION,
        from: me,
        to: peer,
        chat,
        epoch: card.epoch,
        knows: to.epoch,
        ...introduction,
        ...outgoing.parts,
        ...wishes,
      } as const;
      const key = await this.#core.directory.signingKey(await this.#core.directory.identity(row));
      await connection.send(peer, await sealPacket(header, outgoing.bytes ?? new Uint8Array(), key, to));
      await outgoing.onStored();
      this.#due.add(delivery);
      if (this.#postponed.size === 0) {
        this.trouble = undefined;
        this.#retry.reset();
      }
    } catch (error) {
      if (error instanceof CountersignError && OF_ALL_CHANNELS.includes(error.code)) throw error;
      // The packet is lost with whatever it confirmed or asked for, so the channel starts over a little later.
      delivery.restart();
      delivery.reply({ want: false });
      this.trouble = messageOf(error);
      this.#postponed.add(delivery);
      this.#retry.schedule();
    }
    return true;
  }

  /** An envelope that is damaged, forged or unwelcome is dropped. Only a failure of storage or connection throws. */
  async receive({ connection, card: own }: Session, sealed: Uint8Array): Promise<void> {
    const { sealingKeys } = await readRelaySecrets(this.#core, await this.#core.directory.row(this.#user));
    const packet = await openPacket(sealed, sealingKeys);
    const sender = packet?.header.to === this.#user && (await this.#senderOf(packet, connection));
    if (!packet || !sender || !(await letIn(this.#core, this.#cards, this.#groups, packet.header, sender)))
      return;

    const { chat, entries, chunk, ask = false, knows, history } = packet.header;
    const delivery = this.#delivery(chat, sender.id);
    await delivery.confirm(packet.header);
    const { inbox, wanting } = await this.#inbox(chat);
    const brought = await inbox.take(packet);
    let admitted = await inbox.drain();
    const strangers = new Set(
      inbox.unverifiable
        .toSorted((a, b) => Number(b.sender === sender.id) - Number(a.sender === sender.id))
        .map(({ parsed }) => parsed.from.id),
    );
    for (const stranger of [...strangers].slice(0, 5)) {
      if (await this.#learnCard(connection, stranger)) admitted = (await inbox.drain()) || admitted;
    }
    if (history && (await learnHistory(this.#core, history, inbox.unverifiable)))
      admitted = (await inbox.drain()) || admitted;
    await inbox.trim();

    if (brought || admitted) wanting.reset();
    if (inbox.senders.length > 0) wanting.schedule();
    if (admitted) for (const author of inbox.owingBodies) this.#need(chat, author);
    if (ask && inbox.owingBodies.includes(sender.id)) delivery.need();
    if (
      ask ||
      (entries.length > 0 && !brought) ||
      (admitted && (entries.length > 0 || chunk)) ||
      (packet.header.card && knows >= own.epoch)
    ) {
      delivery.reply({ want: ask });
    }
    this.#mark(delivery);
  }

  /** Forgets what was in flight, and stops every timer. */
  restart(): void {
    for (const delivery of this.#deliveries.values()) delivery.restart();
    for (const { wanting } of this.#inboxes.values()) wanting.reset();
    this.#retry.reset();
    this.#postponed.clear();
  }

  async #senderOf(packet: Packet, connection: Connection): Promise<Card | undefined> {
    const { from, card, epoch } = packet.header;
    const offered = await this.#cards.best(from, card);
    // After a restore from an older backup, the sender believes that their newer card is known here.
    const best =
      offered && offered.epoch >= epoch
        ? offered
        : await this.#cards.best(from, await this.#lookup(connection, from));
    const isLocal = (await this.#core.directory.rows()).some(({ id, local }) => local && id === from);
    return best && !isLocal && (await packet.isSignedBy(best)) ? best : undefined;
  }

  /** Silence may mean that the receiver can no longer open what is sealed to the card held here. */
  async #receiverOf(delivery: Delivery, connection: Connection, asking: boolean): Promise<Card | undefined> {
    const { peer } = delivery.channel;
    const held = await this.#cards.of(peer);
    if (held && !asking) return held;
    const card = await this.#learnCard(connection, peer);
    if (held && card?.sealingKey !== held.sealingKey) {
      for (const other of this.#deliveries.values()) {
        if (other.channel.peer !== peer || other === delivery) continue;
        other.restart();
        this.#mark(other);
      }
    }
    return card;
  }

  async #learnCard(connection: Connection, id: string): Promise<Card | undefined> {
    const card = await this.#cards.best(id, await this.#lookup(connection, id));
    if (card) await this.#cards.keep(card);
    return card;
  }

  #lookup(connection: Connection, id: string): Promise<string | undefined> {
    return connection
      .lookup(id)
      .catch((error: unknown) =>
        error instanceof RelayRefusal ? undefined : Promise.reject(error as Error),
      );
  }

  #delivery(chat: string, peer: string): Delivery {
    const delivery: Delivery =
      this.#deliveries.get(`${chat} ${peer}`) ??
      new Delivery(this.#core, this.#groups, { me: this.#user, peer, chat }, () => this.#mark(delivery));
    this.#deliveries.set(`${chat} ${peer}`, delivery);
    return delivery;
  }

  #drop(channel: string): void {
    const delivery = this.#deliveries.get(channel);
    if (!delivery) return;
    delivery.restart();
    for (const set of [this.#due, this.#postponed]) set.delete(delivery);
    this.#deliveries.delete(channel);
  }

  async #inbox(chat: string): Promise<{ inbox: Inbox; wanting: Backoff }> {
    const known = this.#inboxes.get(chat);
    if (known) return known;
    const inbox = await Inbox.open(this.#core, this.#user, chat);
    // A gap may only mean that the rest is still on its way, so it is given a moment.
    const wanting = new Backoff(1500, 600_000, (round) => {
      for (const delivery of inbox.senders.flatMap((peer) => this.#deliveries.get(`${chat} ${peer}`) ?? [])) {
        delivery.reply({ want: true });
        this.#mark(delivery);
      }
      // Those who sent what waits may not have what it follows, or their word for it may not be enough.
      const others = [...this.#deliveries.values()].filter(
        ({ channel }) =>
          channel.chat === chat &&
          !inbox.senders.includes(channel.peer) &&
          inbox.needs(channel.peer).length > 0,
      );
      for (let count = 0; round > 0 && count < Math.min(BYSTANDERS, others.length); count++)
        this.#need(chat, others[(round * BYSTANDERS + count) % others.length]?.channel.peer ?? '');
      if (inbox.senders.length > 0) wanting.schedule();
    });
    this.#inboxes.set(chat, { inbox, wanting });
    return { inbox, wanting };
  }

  #need(chat: string, peer: string): void {
    const delivery = this.#deliveries.get(`${chat} ${peer}`);
    delivery?.need();
    if (delivery) this.#mark(delivery);
  }

  #mark(delivery: Delivery): void {
    this.#due.add(delivery);
    this.#wake();
  }
}
