import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import { randomId } from '../crypto/bytes.ts';
import { messageOf } from '../error.ts';
import { ClientFrame, fromFrame, MAX_FRAME_BYTES, RELAY_VERSION } from '../sync/protocol.ts';
import { answer, type Answer, type Request, type Requester } from './answer.ts';
import type { Context } from './Context.ts';
import { Feed } from './Feed.ts';
import { Allowance } from './limits/Allowance.ts';
import { SMALL_BYTES } from './limits/Holding.ts';
import { Outlet } from './Outlet.ts';
import { refusal, type RefusalCode } from './refusals.ts';
import { hasToken, signIn } from './signIn.ts';

const BURST_SECONDS = 5;

/** The part of a burst that files leave for texts and heartbeats. */
const KEPT_FOR_SMALL = 0.2;

const framesIn = (bytes = 0): number => Math.floor(bytes / 64_000);

/** One WebSocket, from the relay's side. */
export class Client {
  readonly #context: Context;
  readonly #socket: WebSocket;
  readonly #outlet: Outlet;
  readonly #allowance: Allowance;
  #from: Requester;
  #nonce: string | undefined = randomId();
  #feed: Feed | undefined;
  #onRelease: (() => void)[] = [];
  #fetching: Promise<unknown> = Promise.resolve();
  #answered = true;
  #beats = 0;

  constructor(context: Context, socket: WebSocket, wire: Duplex, address: string) {
    this.#context = context;
    this.#socket = socket;
    this.#outlet = new Outlet(socket, wire);
    this.#from = { user: '', mailbox: '', address };
    this.#allowance = new Allowance(context.limits.rate * BURST_SECONDS, BURST_SECONDS * 1000);
    socket.on('message', (data: Buffer) => this.#onFrame(data));
    socket.on('pong', () => (this.#answered = true));
    socket.on('error', () => context.observer.refusal('malformed'));
    socket.on('close', () => this.#release());
    this.#outlet.send({ t: 'challenge', v: RELAY_VERSION, nonce: this.#nonce ?? '' });
    const leave = context.entrance.enter(address);
    if (typeof leave === 'string') this.end(leave);
    else socket.on('close', leave);
  }

  /** Ends a connection that has gone silent or never signed in. */
  beat(): void {
    if (!this.#answered || (!this.#feed && ++this.#beats > 1)) return this.#socket.terminate();
    this.#answered = false;
    this.#socket.ping();
  }

  end(code: RefusalCode, card?: string, cause?: string): void {
    if (!this.#outlet.isOpen) return;
    this.#context.observer.refusal(code, cause);
    this.#outlet.send(refusal(code, { card }));
    this.#release();
    this.#outlet.close(code);
  }

  #onFrame(data: Buffer): void {
    if (!this.#outlet.isOpen) return;
    this.#answered = true;
    const frame = fromFrame(ClientFrame, data);
    if (!frame) return this.end('malformed');
    const { head, bytes } = frame;
    if (head.t === 'ack') return this.#feed ? this.#feed.acknowledge(head.seq) : this.end('not-signed-in');
    const code = this.#excess(head, data.length);
    if (code) return 'ref' in head ? this.#refuse(code, head.ref) : this.end(code);
    if (head.t === 'ping') return this.#outlet.send({ t: 'pong' });
    if (head.t === 'hello') return void this.#onHello(head).catch((error: unknown) => this.#fail(error));
    if (head.t === 'lookup' && !hasToken(this.#context, head.token)) return this.end('token-required');
    if (head.t !== 'lookup' && !this.#feed) return this.end('not-signed-in');
    void this.#onRequest(head, bytes, data.length);
  }

  #excess({ t }: ClientFrame, size: number): RefusalCode | undefined {
    if (size > MAX_FRAME_BYTES) return 'frame-too-large';
    const large = t === 'put' || t === 'get' || (t === 'send' && size > SMALL_BYTES);
    return this.#allowance.take(1 + framesIn(size), large ? KEPT_FOR_SMALL : 0) ? undefined : 'rate-limited';
  }

  async #onRequest(request: Request, bytes: Uint8Array, size: number): Promise<void> {
    this.#outlet.hold(size);
    try {
      const result = await (request.t === 'get' || request.t === 'lookup'
        ? this.#fetch(request, bytes)
        : answer(this.#context, this.#from, request, bytes));
      if (typeof result === 'string') this.#refuse(result, request.ref);
      else this.#outlet.send(result.head, result.bytes);
    } catch (error) {
      this.#refuse('unavailable', request.ref, messageOf(error));
    }
    this.#outlet.hold(-size);
  }

  /** One at a time, because a few bytes can ask for a great many, and what that costs is known only afterwards. */
  #fetch(request: Request, bytes: Uint8Array): Promise<Answer> {
    const fetched = this.#fetching.then(async () => {
      if (this.#outlet.isBackedUp || !this.#outlet.isOpen || this.#allowance.isOverdrawn)
        return 'rate-limited';
      const result = await answer(this.#context, this.#from, request, bytes);
      if (typeof result !== 'string')
        this.#allowance.spend(
          framesIn('card' in result.head ? result.head.card?.length : result.bytes?.length),
        );
      return result;
    });
    this.#fetching = fetched.catch(() => undefined);
    return fetched;
  }

  async #onHello(hello: Extract<ClientFrame, { t: 'hello' }>): Promise<void> {
    const { mailboxes, observer, limits, entrance, pusher, stamps } = this.#context;
    const nonce = this.#nonce;
    this.#nonce = undefined;
    if (nonce === undefined) return this.end('malformed');
    const result = await signIn(this.#context, nonce, hello, this.#from.address);
    if ('refused' in result) return this.end(result.refused, result.card);
    if (!this.#outlet.isOpen) return;

    const { id, jws, mailbox } = result;
    const signOut = entrance.signIn(id);
    if (!signOut) return this.end('user-connections');
    const feed = new Feed(
      mailboxes,
      mailbox,
      (letters) => {
        observer.envelopes.delivered += letters.length;
        for (const { seq, bytes } of letters) this.#outlet.send({ t: 'envelope', seq }, bytes);
      },
      (error) => this.#fail(error),
    );
    const unwatch = [...new Set([id, mailbox])].map((watched) =>
      mailboxes.watch(watched, (what) => {
        if (what === 'envelope') feed.wake();
        else if (what === 'card') void this.#checkCard(id, jws);
        else this.end('store-changed');
      }),
    );
    // Another device may have signed in since this one's card was stored.
    if (result.circle) void this.#checkCard(id, jws);
    this.#feed = feed;
    this.#from = { ...this.#from, user: id, mailbox };
    this.#onRelease = [signOut, ...unwatch, () => feed.stop()];
    this.#outlet.send({
      t: 'welcome',
      store: mailboxes.id,
      keepsMs: limits.ageMs,
      can: ['track', 'parcels', 'devices', ...(pusher ? ['push'] : []), ...(stamps ? ['witness'] : [])],
      pushKey: pusher?.key,
    });
    feed.wake();
  }

  async #checkCard(id: string, own: string): Promise<void> {
    const card = await this.#context.mailboxes.card(id).catch((error: unknown) => this.#fail(error));
    if (card && card !== own) this.end('moved', card);
  }

  #refuse(code: RefusalCode, ref: number, cause?: string): void {
    this.#context.observer.refusal(code, cause);
    this.#outlet.send(refusal(code, { ref }));
  }

  #fail(error: unknown): undefined {
    this.end('unavailable', undefined, messageOf(error));
    return undefined;
  }

  #release(): void {
    for (const release of this.#onRelease.splice(0)) release();
  }
}
