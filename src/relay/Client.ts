import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import { randomId } from '../crypto/bytes.ts';
import { messageOf } from '../error.ts';
import { ClientFrame, fromFrame, MAX_FRAME_BYTES, RELAY_VERSION, type RelayFrame } from '../sync/protocol.ts';
import { Feed } from './Feed.ts';
import { refusal, type RefusalCode } from './refusals.ts';
import { hasToken, signIn, type Context } from './signIn.ts';

/** A connection is not read from while this many of its bytes wait to be stored, or wait to be sent to it. */
const MAX_PENDING_BYTES = 4_000_000;
const BURST_SECONDS = 5;
const POLICY_VIOLATION = 1008;

/** One WebSocket, from the relay's side. */
export class Client {
  readonly #context: Context;
  readonly #socket: WebSocket;
  readonly #wire: Duplex;
  #nonce: string | undefined = randomId();
  #feed: Feed | undefined;
  #unwatch: (() => void) | undefined;
  #allowance: number;
  #allowanceAt = performance.now();
  #pendingBytes = 0;
  #corked = false;
  #answered = true;
  #beats = 0;

  constructor(context: Context, socket: WebSocket, wire: Duplex) {
    this.#context = context;
    this.#socket = socket;
    this.#wire = wire;
    this.#allowance = context.limits.rate * BURST_SECONDS;
    socket.on('message', (data: Buffer) => this.#onFrame(data));
    socket.on('pong', () => (this.#answered = true));
    socket.on('error', () => context.observer.refusal('malformed'));
    socket.on('close', () => this.#release());
    wire.on('drain', () => this.#throttle());
    this.#send({ t: 'challenge', v: RELAY_VERSION, nonce: this.#nonce ?? '' });
  }

  /** Ends a connection that has gone silent or never signed in. It also makes up for a wake-up that was lost. */
  beat(): void {
    if (!this.#answered || (!this.#feed && ++this.#beats > 1)) return this.#socket.terminate();
    this.#answered = false;
    this.#socket.ping();
    this.#feed?.wake();
  }

  end(code: RefusalCode, card?: string, cause?: string): void {
    this.#context.observer.refusal(code, cause);
    this.#send(refusal(code, { card }));
    this.#release();
    this.#socket.close(POLICY_VIOLATION, code);
  }

  #onFrame(data: Buffer): void {
    if (this.#socket.readyState !== this.#socket.OPEN) return;
    this.#answered = true;
    const frame = fromFrame(ClientFrame, data);
    if (!frame) return this.end('malformed');
    const { head, bytes } = frame;
    if (head.t === 'ack') return this.#feed ? this.#feed.acknowledge(head.seq) : this.end('not-signed-in');
    const code =
      data.length > MAX_FRAME_BYTES
        ? 'frame-too-large'
        : this.#withinRate(data.length)
          ? undefined
          : 'rate-limited';
    if (code) return 'ref' in head ? this.#refuse(code, head.ref) : this.end(code);

    this.#pendingBytes += data.length;
    this.#throttle();
    this.#handle(head, bytes)
      .catch((error: unknown) =>
        'ref' in head ? this.#refuse('unavailable', head.ref, messageOf(error)) : this.#fail(error),
      )
      .finally(() => {
        this.#pendingBytes -= data.length;
        this.#throttle();
      });
  }

  async #handle(head: Exclude<ClientFrame, { t: 'ack' }>, bytes: Uint8Array): Promise<void> {
    const { mailboxes, observer } = this.#context;
    switch (head.t) {
      case 'ping':
        return this.#send({ t: 'pong' });
      case 'hello':
        return this.#onHello(head);
      case 'lookup':
        if (!hasToken(this.#context, head.token)) return this.end('token-required');
        return this.#send({ t: 'card', ref: head.ref, card: await mailboxes.card(head.id) });
      case 'send': {
        if (!this.#feed) return this.end('not-signed-in');
        const result = await mailboxes.put(head.to, bytes);
        if (result !== 'stored') return this.#refuse(result, head.ref);
        observer.envelopes.stored++;
        return this.#send({ t: 'stored', ref: head.ref });
      }
    }
  }

  async #onHello(hello: Extract<ClientFrame, { t: 'hello' }>): Promise<void> {
    const { mailboxes, observer, limits } = this.#context;
    const nonce = this.#nonce;
    this.#nonce = undefined;
    if (nonce === undefined) return this.end('malformed');
    const result = await signIn(this.#context, nonce, hello);
    if ('refused' in result) return this.end(result.refused, result.card);
    if (this.#socket.readyState !== this.#socket.OPEN) return;

    const { id, jws } = result;
    const feed = new Feed(
      mailboxes,
      id,
      (letters) => {
        observer.envelopes.delivered += letters.length;
        for (const { seq, bytes } of letters) this.#send({ t: 'envelope', seq }, bytes);
      },
      (error) => this.#fail(error),
    );
    this.#feed = feed;
    this.#unwatch = mailboxes.watch(id, (what) =>
      what === 'envelope' ? feed.wake() : void this.#checkCard(id, jws),
    );
    this.#send({ t: 'welcome', store: mailboxes.id, keepsMs: limits.ageMs });
    feed.wake();
  }

  async #checkCard(id: string, own: string): Promise<void> {
    const card = await this.#context.mailboxes.card(id).catch((error: unknown) => this.#fail(error));
    if (card && card !== own) this.end('moved', card);
  }

  #withinRate(bytes: number): boolean {
    const { rate } = this.#context.limits;
    const now = performance.now();
    this.#allowance = Math.min(
      rate * BURST_SECONDS,
      this.#allowance + ((now - this.#allowanceAt) / 1000) * rate,
    );
    this.#allowanceAt = now;
    if (this.#allowance < 1) return false;
    this.#allowance -= 1 + Math.floor(bytes / 64_000);
    return true;
  }

  #throttle(): void {
    const full = this.#pendingBytes > MAX_PENDING_BYTES || this.#socket.bufferedAmount > MAX_PENDING_BYTES;
    if (full !== this.#socket.isPaused) this.#socket[full ? 'pause' : 'resume']();
  }

  #refuse(code: RefusalCode, ref: number, cause?: string): void {
    this.#context.observer.refusal(code, cause);
    this.#send(refusal(code, { ref }));
    this.#throttle();
  }

  #fail(error: unknown): undefined {
    this.end('unavailable', undefined, messageOf(error));
    return undefined;
  }

  /** Frames of one turn of the event loop leave in one write. */
  #send(head: RelayFrame, bytes?: Uint8Array): void {
    if (!this.#corked) {
      this.#corked = true;
      this.#wire.cork();
      process.nextTick(() => {
        this.#corked = false;
        this.#wire.uncork();
      });
    }
    const line = Buffer.from(`${JSON.stringify(head)}\n`);
    this.#socket.send(bytes ? Buffer.concat([line, bytes]) : line);
  }

  #release(): void {
    this.#feed?.stop();
    this.#unwatch?.();
  }
}
