import * as v from 'valibot';
import { secretsOf, type RelayAddress } from '../../core/identity/relaySecrets.ts';
import { allChats } from '../../core/stored/chats.ts';
import type { Core } from '../../core/stored/Core.ts';
import { openJsonRow, sealRow } from '../../core/stored/sealedRows.ts';
import { Count } from '../../messages/canonical.ts';
import { chatId, isGroupChat } from '../../messages/chain.ts';
import { wellFormed } from '../../storage/schema.ts';
import { readCard, sealingOf, type Box, type Card } from '../card.ts';
import { Cards } from '../Cards.ts';
import { Chats } from '../Chats.ts';
import { PACKET_VERSION, seal, signPacket } from '../packet.ts';
import type { World } from '../relays/Connection.ts';
import { Lines } from '../relays/Lines.ts';
import { Routes } from '../relays/Routes.ts';
import type { Session } from '../relays/Session.ts';
import { Backoff } from '../time/Backoff.ts';
import type { Clock } from '../time/Clock.ts';
import { Turns } from '../time/Turns.ts';
import { heraldOf } from './herald.ts';

/** The envelope that was left for one device. */
const Notice = v.object({
  store: v.string(),
  sealedTo: v.string(),
  seq: v.optional(Count),
  at: Count,
  collected: v.optional(v.boolean()),
});

type Notice = v.InferOutput<typeof Notice>;

/**
 * Tells everyone whom a user talks with that the user has revoked their last key. Nobody can answer, so each is told
 * again until their relay says that they have collected it.
 */
export class Farewell {
  readonly turns = new Turns(() => undefined);
  readonly #core: Core;
  readonly #user: string;
  readonly #clock: Clock;
  readonly #cards: Cards;
  readonly #lines: Lines;
  readonly #routes: Routes;
  readonly #again: Backoff;
  #round: Promise<void> | undefined;

  constructor(core: Core, user: string, relay: RelayAddress, world: World) {
    this.#core = core;
    this.#user = user;
    this.#clock = world.clock;
    this.#cards = new Cards(core);
    this.#lines = new Lines(relay, {
      ...{ ...world, turns: this.turns },
      credentials: () => heraldOf(core, user),
      onWelcome: () => Promise.resolve(true),
      onOpen: () => this.#begin(),
      onMail: ({ unread }) => void unread.splice(0),
      onEnd: () => Promise.resolve(),
    });
    this.#routes = new Routes({ core, user, cards: this.#cards, clock: world.clock }, this.#lines);
    this.#again = new Backoff(world.clock, 3000, 86_400_000, () => this.#begin());
    this.#begin();
  }

  retryNow(): void {
    for (const line of this.#lines.all) line.retryNow();
    this.#begin();
  }

  async flush(): Promise<void> {
    await this.#round;
  }

  async stop(): Promise<void> {
    const ending = this.turns.end();
    for (const line of this.#lines.all) line.close();
    await ending;
    this.#again.reset();
  }

  #begin(): void {
    this.#round ??= new Promise((resolve) =>
      this.turns.run(async () => {
        let done = false;
        try {
          done = await this.#tellAll();
        } finally {
          this.#round = undefined;
          resolve();
          if (done) for (const line of this.#lines.all) line.close();
          else if (!this.turns.ended) this.#again.schedule();
        }
      }),
    );
  }

  /** Says whether everyone has collected it. */
  async #tellAll(): Promise<boolean> {
    const { contacts } = await this.#core.directory.row(this.#user);
    const people = new Set(Object.keys(contacts).filter((id) => contacts[id] === 'accepted'));
    const chats = new Chats(this.#core);
    for (const chat of (await allChats(this.#core.store)).filter(isGroupChat)) {
      const { everyone = [] } = (await chats.read(chat)).group ?? {};
      if (everyone.includes(this.#user)) for (const id of everyone) people.add(id);
    }
    for (const { id, local } of await this.#core.directory.rows())
      if (local || (await this.#cards.hasNoKey(id))) people.delete(id);
    let done = await this.#tellSiblings().catch(() => false);
    // One person's relay must not keep the others from hearing.
    for (const peer of people) if (!(await this.#tell(peer).catch(() => false))) done = false;
    return done;
  }

  async #tell(peer: string): Promise<boolean> {
    if (await this.#haveCollected((await this.#cards.of(peer))?.boxes)) return true;
    const card = await this.#routes.lookUp(peer);
    return !!card && this.#tellEach((await this.#routes.lineTo(card)).session, card, card.boxes);
  }

  async #tellSiblings(): Promise<boolean> {
    const { seat } = await secretsOf(this.#core, this.#user);
    const others = (card: Card | undefined): Box[] =>
      card?.boxes.filter(({ device }) => device !== seat?.id) ?? [];
    const held = await this.#cards.inRow(await this.#core.directory.row(this.#user));
    if (!seat || !held || (await this.#haveCollected(others(held)))) return true;
    const session = await this.#lines.home.reach();
    const card = await readCard((await session?.lookup(this.#user)) ?? held.jws, this.#user);
    return this.#tellEach(session, card, others(card));
  }

  async #haveCollected(boxes: readonly Box[] | undefined): Promise<boolean> {
    for (const box of boxes ?? []) if (!(await this.#noticeFor(box))?.collected) return false;
    return !!boxes;
  }

  async #noticeFor({ mailbox }: Box): Promise<Notice | undefined> {
    const row = await this.#core.store.get('deliveries', `${this.#user}/farewell/${mailbox}`);
    return wellFormed(Notice, await openJsonRow(this.#core, 'deliveries', row));
  }

  async #tellEach(session: Session | undefined, to: Card, boxes: readonly Box[]): Promise<boolean> {
    for (const box of boxes) if (session) await this.#tellDevice(session, to, box);
    return this.#haveCollected(boxes);
  }

  async #tellDevice(session: Session, to: Card, box: Box): Promise<void> {
    const core = this.#core;
    const before = await this.#noticeFor(box);
    if (before?.collected) return;
    const holds =
      before?.store === session.store &&
      before.sealedTo === sealingOf(to) &&
      this.#clock.now() < before.at + session.keepsMs;
    const notice = holds
      ? { ...before, collected: (await session.isWaiting(box.mailbox, before.seq)) === false }
      : await this.#deposit(session, to, box);
    await core.store.write([
      await sealRow(core, 'deliveries', `${this.#user}/farewell/${box.mailbox}`, JSON.stringify(notice)),
    ]);
  }

  async #deposit(session: Session, to: Card, box: Box): Promise<Notice> {
    const { id, publicKeys, keyRecords } = await this.#core.directory.row(this.#user);
    const { card, key } = await heraldOf(this.#core, id);
    const at = this.#clock.now();
    const packet = await signPacket(
      {
        ...{ v: PACKET_VERSION, from: card.id, to: to.id, chat: chatId(id, to.id) },
        ...{ epoch: card.epoch, knows: to.epoch, reach: {}, entries: [] },
        revocation: { id, publicKeys, keyRecords },
      },
      new Uint8Array(),
      key,
    );
    return {
      store: session.store,
      sealedTo: sealingOf(to),
      at,
      seq: await session.send(box.mailbox, await seal(packet, box)),
    };
  }
}
