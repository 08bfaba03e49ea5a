import { setImmediate as nextTurn } from 'node:timers/promises';
import { parseDer } from '../../documents/asn1.ts';
import { messageOf } from '../../error.ts';
import { Allowance } from '../limits/Allowance.ts';
import type { Limits } from '../limits/Limits.ts';
import type { Observer } from '../Observer.ts';
import { MAX_REQUEST_BYTES, readRequest } from './readRequest.ts';
import type { Witness } from './Witness.ts';

const MINUTE_MS = 60_000;

/** The part of the rate that requests over HTTP leave for the relay's own users. */
const KEPT_FOR_USERS = 0.5;

export type StampRefusal = 'stamp-too-large' | 'too-many-stamps' | 'witness-unavailable';

/** The way to a relay's witness, from a socket or over HTTP. It keeps requests within the limits. */
export class Stamps {
  readonly #witness: Witness;
  readonly #observer: Observer;
  readonly #all: Allowance;
  readonly #ofAddress: number;
  readonly #addresses = new Map<string, Allowance>();
  #turn = Promise.resolve();

  constructor(witness: Witness, { stamps, addressStamps }: Limits, observer: Observer) {
    this.#witness = witness;
    this.#observer = observer;
    this.#all = new Allowance(stamps, MINUTE_MS);
    this.#ofAddress = addressStamps ?? Math.ceil(stamps / 5);
  }

  /** Gives an RFC 3161 response. */
  async answer(
    der: Uint8Array,
    address: string,
    over: 'socket' | 'http',
  ): Promise<Uint8Array | StampRefusal> {
    if (der.length > MAX_REQUEST_BYTES) return 'stamp-too-large';
    if (!this.#take(address, over === 'http' ? KEPT_FOR_USERS : 0)) return 'too-many-stamps';
    // Each takes milliseconds, so a burst goes one to a turn of the event loop, with mail in between.
    await (this.#turn = this.#turn.then(() => nextTurn()));
    const request = readRequest(der);
    try {
      const response = request instanceof Uint8Array ? request : await this.#witness.respond(request);
      this.#observer.stamp(parseDer(response).children.length > 1 ? 'granted' : 'rejected');
      return response;
    } catch (error) {
      this.#observer.stamp('failed', messageOf(error));
      return 'witness-unavailable';
    }
  }

  /** Forgets the addresses that would start afresh anyway. */
  sweep(): void {
    for (const [address, { isFull }] of this.#addresses) if (isFull) this.#addresses.delete(address);
  }

  /** A refused request costs neither allowance anything. The empty address has none of its own. */
  #take(address: string, reserve: number): boolean {
    if (!address) return this.#all.take(1, reserve);
    const own = this.#addresses.get(address) ?? new Allowance(this.#ofAddress, MINUTE_MS);
    if (!own.take(0) || !this.#all.take(1, reserve)) return false;
    own.spend(1);
    this.#addresses.set(address, own);
    return true;
  }
}
