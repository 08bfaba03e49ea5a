import { createDecipheriv, createHash } from 'node:crypto';
import { inflateSync } from 'node:zlib';
import { CHUNK_BYTES } from '../../../src/sync/packet.ts';

const idOf = ({ statement }) => createHash('sha256').update(statement).digest('hex');

/** What relays have really taken for whom. The stand-in for age hides nothing, so it can be read off the envelopes. */
export class Deposits {
  log = [];
  #statements = new Set();
  #media = new Map();

  constructor(relays) {
    for (const relay of relays) relay.onDeposit = (from, to, bytes) => this.#note(relay, from, to, bytes);
  }

  /** With `size`, its media too. */
  has(to, id, size) {
    const chunks = this.#media.get(`${to} ${id}`);
    return (
      this.#statements.has(`${to} ${id}`) &&
      (!size || !!chunks?.has('parcel') || !!chunks?.has(Math.ceil(size / CHUNK_BYTES) - 1))
    );
  }

  #note(relay, { user: from, mailbox: sender }, mailbox, bytes) {
    const header = JSON.parse(Buffer.from(bytes).toString().split('\n')[1]);
    const { to } = header;
    const entries = header.enclosure
      ? JSON.parse(fetch(relay, from, header.enclosure) ?? '{"entries":[]}').entries
      : header.entries;
    for (const entry of entries) this.#statements.add(`${to} ${idOf(entry)}`);
    const { id, index = 'parcel' } = header.chunk ?? header.media ?? {};
    if (id) this.#media.set(`${to} ${id}`, (this.#media.get(`${to} ${id}`) ?? new Set()).add(index));
    this.log.push({
      time: Date.now(),
      from,
      to,
      sender,
      mailbox,
      size: bytes.length,
      header,
      ids: entries.map(idOf),
    });
  }
}

function fetch(relay, owner, { parcel, key, size }) {
  const parts = [];
  for (let index = 0; Buffer.concat(parts).length < size; index++) {
    const { bytes } = relay.parts.get(`${owner} ${parcel} ${index}`) ?? {};
    if (!bytes) return undefined;
    const cipher = createDecipheriv('aes-256-gcm', Buffer.from(key, 'hex'), bytes.subarray(0, 12));
    parts.push(cipher.update(bytes.subarray(12, -16)));
  }
  return String(inflateSync(Buffer.concat(parts)));
}
