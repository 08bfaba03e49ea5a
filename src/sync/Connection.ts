import type { RelayAddress } from '../core/identity/relaySecrets.ts';
import type { SigningKey } from '../crypto/keys.ts';
import { sign } from '../crypto/signature.ts';
import { CountersignError } from '../error.ts';
import type { Card } from './card.ts';
import {
  challengeText,
  fromFrame,
  RELAY_VERSION,
  RelayFrame,
  SOCKET_PATH,
  toFrame,
  type ClientFrame,
  type Refusal,
} from './protocol.ts';

/** Generous, because one large frame on a slow line holds up the answer. */
const SILENCE_MS = 45_000;
const PING_MS = 15_000;

export type OpenSocket = (url: string) => WebSocket;

/** The relay's own words. They are not signed, so nothing but retrying may rest on them. */
export class RelayRefusal extends CountersignError {
  readonly refusal: Refusal;

  constructor(refusal: Refusal) {
    super('relay-refused', refusal.message.slice(0, 300));
    this.refusal = refusal;
  }
}

const unreachable = (): CountersignError =>
  new CountersignError('relay-unreachable', 'The relay cannot be reached.');

interface Waiter {
  resolve: (frame: RelayFrame) => void;
  reject: (error: Error) => void;
}

/** One WebSocket to a relay, from its opening to its end. */
export class Connection {
  /** Gives the reason. */
  readonly closed: Promise<Error>;
  onEnvelope: (seq: number, bytes: Uint8Array) => void = () => undefined;
  readonly #address: RelayAddress;
  readonly #socket: WebSocket;
  readonly #waiters = new Map<number | string, Waiter>();
  readonly #challenge: Promise<RelayFrame>;
  #end: (reason: Error) => void = () => undefined;
  #reason: Error | undefined;
  #refs = 0;
  #heard = Date.now();

  constructor(address: RelayAddress, openSocket: OpenSocket) {
    this.#address = address;
    this.#socket = openSocket(address.url.replace(/^http/, 'ws') + SOCKET_PATH);
    this.#socket.binaryType = 'arraybuffer';
    this.#socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => this.#onFrame(new Uint8Array(data));
    this.#socket.onclose = this.#socket.onerror = () => this.close();
    const heartbeat = setInterval(() => this.#beat(), PING_MS);
    this.closed = new Promise<Error>((resolve) => (this.#end = resolve)).finally(() =>
      clearInterval(heartbeat),
    );
    this.#challenge = this.#expect('challenge');
    this.#challenge.catch(() => undefined);
  }

  /** Proves to the relay who this is. Gives the id of the relay's store, which changes if its data is lost. */
  async signIn(card: Card, key: SigningKey): Promise<string> {
    const challenge = await this.#challenge;
    if (challenge.t !== 'challenge' || challenge.v !== RELAY_VERSION) {
      throw new CountersignError('newer-version', 'This relay speaks another version of the protocol.');
    }
    const { origin } = new URL(this.#address.url);
    const signature = await sign(key, challengeText(origin, challenge.nonce, card.id));
    const welcome = await this.#ask('welcome', {
      t: 'hello',
      card: card.jws,
      origin,
      signature,
      token: this.#address.token,
    });
    return welcome.t === 'welcome' ? welcome.store : '';
  }

  /** Unchecked. */
  async lookup(id: string): Promise<string | undefined> {
    await this.#challenge;
    const ref = ++this.#refs;
    const answer = await this.#ask(ref, { t: 'lookup', ref, id, token: this.#address.token });
    return answer.t === 'card' ? answer.card : undefined;
  }

  /** Resolves once the relay says that it has stored the envelope. */
  async send(to: string, envelope: Uint8Array): Promise<void> {
    const ref = ++this.#refs;
    await this.#ask(ref, { t: 'send', ref, to }, envelope);
  }

  /** Lets the relay delete this envelope and all before it. */
  ack(seq: number): void {
    this.#write({ t: 'ack', seq });
  }

  close(reason: Error = unreachable()): void {
    if (this.#reason) return;
    this.#reason = reason;
    this.#socket.close();
    for (const { reject } of this.#waiters.values()) reject(reason);
    this.#end(reason);
  }

  #beat(): void {
    if (Date.now() - this.#heard > SILENCE_MS && this.#socket.bufferedAmount === 0) this.close();
    else this.#write({ t: 'ping' });
  }

  #ask(key: number | string, frame: ClientFrame, bytes?: Uint8Array): Promise<RelayFrame> {
    const answer = this.#expect(key);
    this.#write(frame, bytes);
    return answer;
  }

  /** A relay that answers pings but not requests is as good as gone. */
  #expect(key: number | string): Promise<RelayFrame> {
    if (this.#reason) return Promise.reject(this.#reason);
    const timer = setTimeout(() => this.close(), key === 'challenge' ? PING_MS : 4 * SILENCE_MS);
    return new Promise<RelayFrame>((resolve, reject) => this.#waiters.set(key, { resolve, reject })).finally(
      () => {
        clearTimeout(timer);
        this.#waiters.delete(key);
      },
    );
  }

  #write(frame: ClientFrame, bytes?: Uint8Array): void {
    if (this.#socket.readyState === this.#socket.OPEN) this.#socket.send(toFrame(frame, bytes));
  }

  #onFrame(data: Uint8Array): void {
    const frame = fromFrame(RelayFrame, data);
    if (!frame || this.#reason) return;
    const { head, bytes } = frame;
    this.#heard = Date.now();
    if (head.t === 'envelope') this.onEnvelope(head.seq, bytes);
    else if (head.t !== 'refused') this.#waiters.get('ref' in head ? head.ref : head.t)?.resolve(head);
    else if (head.ref === undefined) this.close(new RelayRefusal(head));
    else this.#waiters.get(head.ref)?.reject(new RelayRefusal(head));
  }
}
