import { createHash } from 'node:crypto';
import { refusal } from '../../../src/relay/refusals.ts';
import { RELAY_VERSION, splitLine } from '../../../src/sync/protocol.ts';

const WINDOW_BYTES = 2_000_000;
const fieldsOf = (jws) => JSON.parse(Buffer.from(jws.split('.')[1], 'base64url'));

/** A stand-in for a relay, frame for frame, that can be made to fail. It checks no signature. */
export class ModelRelay {
  keepsMs = 30 * 86_400_000;
  abilities = ['track', 'parcels', 'devices'];
  mailboxLimit = Infinity;
  parcelLimit = Infinity;
  isDown = false;
  /** How many copies of an envelope are kept, and after how long. */
  fate = () => [0];
  onDeposit = () => undefined;
  #timeline;
  #wipes = 0;
  #seq = 0;
  #cards = new Map();
  #mailboxes = new Map();
  parts = new Map();
  #clients = new Set();

  constructor(url, timeline) {
    this.url = url;
    this.#timeline = timeline;
  }

  mailbox(user) {
    const fresh = (this.#mailboxes.get(user) ?? []).filter(
      ({ time }) => time + this.keepsMs > this.#timeline.now,
    );
    return this.#mailboxes.set(user, fresh).get(user);
  }

  put(to, bytes, from = undefined) {
    this.mailbox(to).push({ seq: ++this.#seq, bytes, from, time: this.#timeline.now });
    for (const client of this.#clients) if (client.mailbox === to) this.#feed(client);
    return this.#seq;
  }

  hangUp() {
    for (const client of this.#clients) client.close();
  }

  wipe() {
    this.hangUp();
    this.#wipes++;
    for (const each of [this.#cards, this.#mailboxes, this.parts]) each.clear();
  }

  /** `client` has `send(head, bytes)` and `close()`. */
  accept(client) {
    if (this.isDown) return client.close();
    this.#clients.add(Object.assign(client, { fed: 0 }));
    client.send({ t: 'challenge', v: RELAY_VERSION, nonce: '0'.repeat(32) });
  }

  release(client) {
    this.#clients.delete(client);
  }

  hear(client, frame) {
    if (!this.#clients.has(client)) return;
    const [line, bytes] = splitLine(frame);
    const head = JSON.parse(line);
    const ability = { track: 'track', put: 'parcels', get: 'parcels', drop: 'parcels' }[head.t];
    if (frame.length > 1_000_000 || (ability && !this.abilities.includes(ability)))
      throw new Error(`A relay would refuse this: ${line.slice(0, 100)}`);
    const [answer, more] = this[`on_${head.t}`](client, head, bytes) ?? [];
    if (answer) client.send({ ...answer, ref: head.ref }, more);
    if (client.user) this.#feed(client);
  }

  on_ping = () => [{ t: 'pong' }];
  on_lookup = (_, { id }) => [{ t: 'card', card: this.#cards.get(id) }];

  on_hello(client, { card, device }) {
    const [offered, stored] = [fieldsOf(card), this.#cards.get(fieldsOf(card).id)];
    const rank = ({ keyRecords, epoch }) => keyRecords.length * 1e14 + epoch;
    if (stored && stored !== card && rank(offered) <= rank(fieldsOf(stored)))
      return [refusal('moved', { card: stored })];
    this.#cards.set(offered.id, card);
    const isFirst = !device || device === offered.device || !this.abilities.includes('devices');
    const mailbox = isFirst
      ? offered.id
      : createHash('sha256').update(`${offered.id}/${device}`).digest('hex');
    Object.assign(client, { user: offered.id, mailbox, card });
    for (const other of this.#clients)
      if (other.user === offered.id && other.card !== card) other.send(refusal('moved', { card }));
    return [{ t: 'welcome', store: `${this.url}${this.#wipes}`, keepsMs: this.keepsMs, can: this.abilities }];
  }

  on_send({ user, mailbox }, { to }, bytes) {
    if (this.mailbox(to).length >= this.mailboxLimit) return [refusal('mailbox-full')];
    this.onDeposit({ user, mailbox }, to, bytes);
    const wipes = this.#wipes;
    let seq = ++this.#seq;
    for (const delay of this.fate()) {
      if (delay === 0) seq = this.put(to, bytes, user);
      else
        this.#timeline.at(
          this.#timeline.now + delay,
          () => wipes === this.#wipes && this.put(to, bytes, user),
          {},
        );
    }
    return [{ t: 'stored', seq: this.abilities.includes('track') ? seq : undefined }];
  }

  on_ack({ mailbox }, { seq }) {
    this.#mailboxes.set(
      mailbox,
      this.mailbox(mailbox).filter((each) => each.seq > seq),
    );
  }

  on_track({ user }, { to, seq }) {
    return [
      { t: 'tracked', waiting: this.mailbox(to).some((each) => each.seq === seq && each.from === user) },
    ];
  }

  on_put({ user }, { parcel, index }, bytes) {
    if (this.parts.size >= this.parcelLimit) return [refusal('relay-full')];
    this.parts.set(`${user} ${parcel} ${index}`, { bytes, time: this.#timeline.now });
    return [{ t: 'stored' }];
  }

  on_get(_, { owner, parcel, index }) {
    const part = this.parts.get(`${owner} ${parcel} ${index}`);
    return [{ t: 'part' }, part?.time + this.keepsMs > this.#timeline.now ? part.bytes : undefined];
  }

  on_drop({ user }, { parcel }) {
    for (const key of this.parts.keys()) if (key.startsWith(`${user} ${parcel}`)) this.parts.delete(key);
    return [{ t: 'stored' }];
  }

  #feed(client) {
    let ahead = 0;
    for (const { seq, bytes } of this.mailbox(client.mailbox).slice(0, 256)) {
      if (seq > client.fed) client.send({ t: 'envelope', seq: (client.fed = seq) }, bytes);
      if ((ahead += bytes.length) >= WINDOW_BYTES) break;
    }
  }
}
