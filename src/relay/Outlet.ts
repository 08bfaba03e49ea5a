import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import type { RelayFrame } from '../sync/protocol.ts';

/** A connection is not read from while this many of its bytes wait to be stored, or wait to be sent to it. */
const MAX_PENDING_BYTES = 4_000_000;
const POLICY_VIOLATION = 1008;

/** How long the other side has to take a last frame, before the socket is freed regardless. */
const CLOSING_MS = 5000;

/** Writes frames to one WebSocket, and keeps what is queued for it and from it within bounds. */
export class Outlet {
  readonly #socket: WebSocket;
  readonly #wire: Duplex;
  #pendingBytes = 0;
  #corked = false;

  constructor(socket: WebSocket, wire: Duplex) {
    this.#socket = socket;
    this.#wire = wire;
    wire.on('drain', () => this.hold(0));
  }

  get isOpen(): boolean {
    return this.#socket.readyState === this.#socket.OPEN;
  }

  /** More waits for it than a window of envelopes and the parts that it may ask for at once. */
  get isBackedUp(): boolean {
    return this.#socket.bufferedAmount > 2 * MAX_PENDING_BYTES;
  }

  /** Frames of one turn of the event loop leave in one write. */
  send(head: RelayFrame, bytes?: Uint8Array): void {
    if (!this.#corked) {
      this.#corked = true;
      this.#wire.cork();
      process.nextTick(() => {
        this.#corked = false;
        this.#wire.uncork();
        this.hold(0);
      });
    }
    const line = Buffer.from(`${JSON.stringify(head)}\n`);
    this.#socket.send(bytes ? Buffer.concat([line, bytes]) : line);
  }

  /** Counts bytes that have been read and are not dealt with yet. A negative number lets them go. */
  hold(bytes: number): void {
    this.#pendingBytes += bytes;
    const full = this.#pendingBytes > MAX_PENDING_BYTES || this.#socket.bufferedAmount > MAX_PENDING_BYTES;
    if (full !== this.#socket.isPaused) this.#socket[full ? 'pause' : 'resume']();
  }

  close(reason: string): void {
    this.#socket.close(POLICY_VIOLATION, reason);
    setTimeout(() => this.#socket.terminate(), CLOSING_MS).unref();
  }
}
