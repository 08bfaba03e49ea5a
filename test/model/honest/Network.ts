import { vi } from 'vitest';
import { readCard, supersedes } from '../../../src/sync/card.ts';
import { Courier } from '../../../src/sync/Courier.ts';
import { ownCard } from '../../../src/sync/ownCard.ts';
import { MAX_FRAME_BYTES } from '../../../src/sync/protocol.ts';

/** Mailboxes and cards in memory, between real couriers, under simulated time. The test decides who moves when. */
export class Network {
  packets = 0;
  #mailboxes = new Map();
  #cards = new Map();
  #stations = new Map();

  isOnline(device) {
    return this.#stations.has(device);
  }

  async connect(device) {
    this.disconnect(device);
    const { core, id } = device;
    const card = await ownCard(core, id);
    const known = this.#cards.get(id);
    if (known && known !== card.jws && !supersedes(card, await readCard(known)))
      throw new Error(`The relay would refuse the card of ${device.name}`);
    this.#cards.set(id, card.jws);
    const connection = {
      lookup: async (user) => this.#cards.get(user),
      send: async (to, bytes) => {
        if (bytes.length > MAX_FRAME_BYTES) throw new Error('A frame holds at most 1,000,000 bytes');
        this.packets++;
        this.mailbox(to).push(bytes);
      },
    };
    const station = {
      courier: new Courier(core, id, () => undefined),
      session: { connection, card, store: 'one' },
    };
    station.unsubscribe = core.store.subscribe(({ users, chats = [] }) => {
      if (users) station.changed = undefined;
      for (const chat of chats) station.changed?.add(chat);
    });
    this.#stations.set(device, station);
  }

  disconnect(device) {
    this.#stations.get(device)?.courier.restart();
    this.#stations.get(device)?.unsubscribe();
    this.#stations.delete(device);
  }

  mailbox(user) {
    if (!this.#mailboxes.has(user)) this.#mailboxes.set(user, []);
    return this.#mailboxes.get(user);
  }

  /** A device takes its mail and sends what it owes, up to so many packets. Says whether it did anything. */
  async turn(device, limit = Infinity) {
    const station = this.#stations.get(device);
    if (!station) return false;
    const { courier, session } = station;
    const [mail, before] = [this.mailbox(device.id).splice(0, limit), this.packets];
    for (const envelope of mail) await courier.receive(session, envelope);
    const { changed } = station;
    station.changed = new Set();
    if (!changed || changed.size > 0) await courier.survey(changed && [...changed]);
    while (this.packets - before < limit && (await courier.sendNext(session)));
    return mail.length > 0 || this.packets > before;
  }

  /** Until nobody has anything to send without waiting for a timer. */
  async flow() {
    for (let busy = true, rounds = 0; busy; rounds++) {
      if (rounds > 200) throw new Error('The traffic does not die down');
      busy = false;
      for (const device of [...this.#stations.keys()]) busy = (await this.turn(device)) || busy;
    }
  }

  /** Lets time pass until `quiet` waits in a row have stored nothing new. */
  async settle(quiet = 4) {
    const stored = async () =>
      String(await Promise.all([...this.#stations.keys()].map(({ core }) => core.store.count('entries'))));
    await this.flow();
    for (let calm = 0; calm < quiet && vi.getTimerCount() > 0;) {
      const before = await stored();
      vi.advanceTimersByTime(3_600_000);
      await this.flow();
      calm = (await stored()) === before ? calm + 1 : 0;
    }
  }
}
