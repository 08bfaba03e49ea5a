import * as v from 'valibot';
import type { RelayAddress } from '../../core/identity/relaySecrets.ts';
import { allChats } from '../../core/stored/chats.ts';
import type { Core } from '../../core/stored/Core.ts';
import { openJsonRow, sealRow } from '../../core/stored/sealedRows.ts';
import { Count } from '../../messages/canonical.ts';
import { chatId, isGroupChat } from '../../messages/chain.ts';
import { wellFormed } from '../../storage/schema.ts';
import type { Card } from '../card.ts';
import { Cards } from '../Cards.ts';
import { Chats } from '../Chats.ts';
import { PACKET_VERSION, sealPacket } from '../packet.ts';
import type { World } from '../relays/Connection.ts';
import { Lines } from '../relays/Lines.ts';
import { Routes } from '../relays/Routes.ts';
import type { Session } from '../relays/Session.ts';
import { Backoff } from '../time/Backoff.ts';
import type { Clock } from '../time/Clock.ts';
import { Turns } from '../time/Turns.ts';
import { heraldOf } from './herald.ts';

/** The envelope that was left for one person. */
const Notice = v.object({
  store: v.string(),
  sealingKey: v.string(),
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
    this.#routes = new Routes({ core, user, cards: this.#cards }, this.#lines);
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
    let done = true;
    // One person's relay must not keep the others from hearing.
    for (const peer of people) if (!(await this.#tell(peer).catch(() => false))) done = false;
    return done;
  }

  async #tell(peer: string): Promise<boolean> {
    const core = this.#core;
    const id = `${this.#user}/farewell/${peer}`;
    const row = await core.store.get('deliveries', id);
    const before = wellFormed(Notice, await openJsonRow(core, 'deliveries', row));
    if (before?.collected) return true;
    const card = await this.#routes.lookUp(peer);
    const session = card && (await this.#routes.lineTo(card)).session;
    if (!session) return false;
    const holds =
      before?.store === session.store &&
      before.sealingKey === card.sealingKey &&
      this.#clock.now() < before.at + session.keepsMs;
    const notice = holds
      ? { ...before, collected: (await session.isWaiting(peer, before.seq)) === false }
      : await this.#deposit(session, card);
    await core.store.write([await sealRow(core, 'deliveries', id, JSON.stringify(notice))]);
    return !!notice.collected;
  }

  async #deposit(session: Session, to: Card): Promise<Notice> {
    const { id, publicKeys, keyRecords } = await this.#core.directory.row(this.#user);
    const { card, key } = await heraldOf(this.#core, id);
    const at = this.#clock.now();
    const sealed = await sealPacket(
      {
        ...{ v: PACKET_VERSION, from: card.id, to: to.id, chat: chatId(id, to.id) },
        ...{ epoch: card.epoch, knows: to.epoch, reach: {}, entries: [] },
        revocation: { id, publicKeys, keyRecords },
      },
      new Uint8Array(),
      key,
      to,
    );
    return { store: session.store, sealingKey: to.sealingKey, at, seq: await session.send(to.id, sealed) };
  }
}
