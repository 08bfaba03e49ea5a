import { CountersignError } from '../../error.ts';
import {
  fromFrame,
  RELAY_VERSION,
  RelayFrame,
  SOCKET_PATH,
  toFrame,
  type ClientFrame,
  type Refusal,
} from '../protocol.ts';
import { Alarm } from '../time/Alarm.ts';
import type { Clock } from '../time/Clock.ts';

/** Generous, because one large frame on a slow line holds up the answer. */
const SILENCE_MS = 45_000;
const PING_MS = 15_000;
/** The wait that a relay asks for is not signed, so it has a limit. */
const LONGEST_RETRY_MS = 600_000;

export type OpenSocket = (url: string) => WebSocket;

/** All that sync is given of the world outside its store. */
export interface World {
  openSocket: OpenSocket;
  clock: Clock;
}

/** The relay's own words. They are not signed, so nothing but retrying may rest on them. */
export class RelayRefusal extends CountersignError {
  readonly refusal: Refusal;

  constructor(refusal: Refusal) {
    super('relay-refused', refusal.message.slice(0, 300));
    this.refusal = refusal;
  }
}

/** How long the relay has asked to be left alone. */
export function retryMsOf(error: unknown): number {
  return error instanceof RelayRefusal ? Math.min(LONGEST_RETRY_MS, error.refusal.retryMs ?? 0) : 0;
}

export const unreachable = (): CountersignError =>
  new CountersignError('relay-unreachable', 'The relay cannot be reached.');

export interface Answer {
  head: RelayFrame;
  bytes: Uint8Array;
}

type WithoutRef<Frame> = Frame extends { ref: number } ? Omit<Frame, 'ref'> : never;
export type Request = WithoutRef<ClientFrame>;

interface Waiter {
  resolve: (answer: Answer) => void;
  reject: (error: Error) => void;
}

/** One WebSocket to a relay, from its opening to its end. */
export class Connection {
  /** Gives the reason. */
  readonly closed: Promise<Error>;
  onEnvelope: (seq: number, bytes: Uint8Array) => void = () => undefined;
  readonly #clock: Clock;
  readonly #socket: WebSocket;
  readonly #waiters = new Map<number | string, Waiter>();
  readonly #challenge: Promise<Answer>;
  readonly #heartbeat: Alarm;
  #end: (reason: Error) => void = () => undefined;
  #reason: Error | undefined;
  #refs = 0;
  /** When the oldest ping went after which nothing has been heard. */
  #pinged: number | undefined;

  constructor(url: string, { openSocket, clock }: World) {
    this.#clock = clock;
    this.#socket = openSocket(url.replace(/^http/, 'ws') + SOCKET_PATH);
    this.#socket.binaryType = 'arraybuffer';
    this.#socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => this.#onFrame(new Uint8Array(data));
    this.#socket.onclose = this.#socket.onerror = () => this.close();
    this.#heartbeat = new Alarm(clock, () => this.#beat());
    this.#heartbeat.set(PING_MS);
    this.closed = new Promise((resolve) => (this.#end = resolve));
    this.#challenge = this.#expect('challenge');
    this.#challenge.catch(() => undefined);
  }

  get isClosed(): boolean {
    return !!this.#reason;
  }

  /** What has to be signed to sign in. */
  async nonce(): Promise<string> {
    const { head } = await this.#challenge;
    if (head.t === 'challenge' && head.v === RELAY_VERSION) return head.nonce;
    throw new CountersignError('newer-version', 'This relay speaks another version of the protocol.');
  }

  /** Sends a frame that has no `ref`, and waits for the next of the kind that answers it. */
  exchange(frame: ClientFrame, answer: RelayFrame['t']): Promise<Answer> {
    this.#write(frame);
    return this.#expect(answer);
  }

  request(request: Request, bytes?: Uint8Array): Promise<Answer> {
    const ref = ++this.#refs;
    this.#write({ ...request, ref }, bytes);
    return this.#expect(ref);
  }

  /** Lets the relay delete this envelope and all before it. */
  ack(seq: number): void {
    this.#write({ t: 'ack', seq });
  }

  close(reason: Error = unreachable()): void {
    if (this.#reason) return;
    this.#reason = reason;
    this.#heartbeat.clear();
    this.#socket.close();
    for (const { reject } of this.#waiters.values()) reject(reason);
    this.#end(reason);
  }

  /** Silence counts from a ping, not from the last frame: a hidden tab's timers run once a minute, and it pings that rarely. */
  #beat(): void {
    const now = this.#clock.now();
    if (now - (this.#pinged ??= now) >= SILENCE_MS && this.#socket.bufferedAmount === 0) return this.close();
    this.#write({ t: 'ping' });
    this.#heartbeat.set(PING_MS);
  }

  /** A relay that answers pings but not requests is as good as gone. */
  #expect(key: number | string): Promise<Answer> {
    if (this.#reason) return Promise.reject(this.#reason);
    const cancel = this.#clock.after(key === 'challenge' ? PING_MS : 4 * SILENCE_MS, () => this.close());
    return new Promise<Answer>((resolve, reject) => this.#waiters.set(key, { resolve, reject })).finally(
      () => {
        cancel();
        this.#waiters.delete(key);
      },
    );
  }

  #write(frame: ClientFrame, bytes?: Uint8Array): void {
    if (!this.#reason && this.#socket.readyState === this.#socket.OPEN)
      this.#socket.send(toFrame(frame, bytes));
  }

  #onFrame(data: Uint8Array): void {
    const frame = fromFrame(RelayFrame, data);
    if (!frame || this.#reason) return;
    const { head, bytes } = frame;
    this.#pinged = undefined;
    if (head.t === 'envelope') this.onEnvelope(head.seq, bytes);
    else if (head.t !== 'refused') this.#waiters.get('ref' in head ? head.ref : head.t)?.resolve(frame);
    else if (head.ref === undefined) this.close(new RelayRefusal(head));
    else this.#waiters.get(head.ref)?.reject(new RelayRefusal(head));
  }
}
