import { sealingOf, sinceOf, type Card } from '../card.ts';
import type { Session } from '../relays/Session.ts';
import type { Clock } from '../time/Clock.ts';
import { epochToKnow } from './dues.ts';
import { waitsForAll, type Seqs } from './depositing.ts';
import type { Ledger } from './Ledger.ts';
import type { Way } from './Way.ts';

const PATIENCE_MS = 3000;
/** For this long after a deposit, an envelope that is gone may only just have been collected. */
const FRESH_MS = 600_000;

/**
 * Watches over what was deposited and is not confirmed. Mail that still waits needs nothing. Only once it is gone, or
 * the relay cannot say, is the receiver asked, each time after a longer wait. That count is kept on disk, so asks do not
 * pile up however often the sender connects.
 */
export class Probe {
  readonly #ledger: Ledger;
  readonly #clock: Clock;
  #looks = 0;
  #nextLook = 0;
  #seenGone = false;

  constructor(ledger: Ledger, clock: Clock) {
    this.#ledger = ledger;
    this.#clock = clock;
  }

  /** Whether it cannot arrive any more: the relay has lost its data, or the receiver has other keys or devices. */
  isVoid({ store }: Session, to: Card): boolean {
    const { progress } = this.#ledger;
    return progress.store !== store || (!!progress.flight && progress.flight.sealedTo !== sealingOf(to));
  }

  hasExpired(session: Session): boolean {
    return this.#clock.now() >= this.#expiry(session);
  }

  /** Whether nothing has gone to the receiver since either of the two got their present card. */
  isNew(own: Card, to: Card): boolean {
    return this.#ledger.progress.flight?.epochs !== epochsOf(own, to);
  }

  /** How long to leave it alone. */
  restMs(way: Way): number {
    const { session } = way;
    const { at = 0, asks = 0 } = this.#ledger.progress.flight ?? {};
    const now = this.#clock.now();
    // Where the relay cannot say that mail still waits, every ask to someone who is away waits there too.
    const growth = session.can('track') ? 2 : 4;
    // A clock that was set back must not make it wait for the difference.
    const due = Math.max(at > now ? 0 : at + patienceIn(way) * growth ** asks, this.#nextLook);
    return Math.min(due, this.#expiry(session)) - now;
  }

  /** Whether the relay's word leaves no other explanation than a loss. */
  async suspectsLoss(way: Way): Promise<boolean> {
    const { at = 0, seqs } = this.#ledger.progress.flight ?? {};
    const waiting = await waitsForAll(way, seqs);
    const now = this.#clock.now();
    if (!waiting && (waiting === undefined || this.#seenGone || now - at > FRESH_MS)) return true;
    this.#seenGone = !waiting;
    this.#nextLook = now + patienceIn(way) * (waiting ? 2 ** ++this.#looks : 2);
    return false;
  }

  /** The receiver has confirmed something new, so they are there. */
  encourage(): Promise<void> {
    const { flight } = this.#ledger.progress;
    this.#forgetLooks();
    return this.#ledger.update({ flight: flight && { ...flight, at: this.#clock.now(), asks: 0 } });
  }

  /** The flight once another envelope has been stored. */
  after(
    own: Card,
    to: Card,
    { seqs, asked }: { seqs: Seqs; asked: boolean },
  ): NonNullable<Ledger['progress']['flight']> {
    const now = this.#clock.now();
    const { since = now, asks = 0 } = this.#ledger.progress.flight ?? {};
    const count = this.isNew(own, to) ? 0 : asks + Number(asked);
    this.#seenGone = false;
    return { since, at: now, seqs, asks: count, epochs: epochsOf(own, to), sealedTo: sealingOf(to) };
  }

  land(): Promise<void> {
    this.#forgetLooks();
    return this.#ledger.update({ flight: undefined });
  }

  #forgetLooks(): void {
    this.#looks = this.#nextLook = 0;
    this.#seenGone = false;
  }

  #expiry({ keepsMs }: Session): number {
    return (this.#ledger.progress.flight?.since ?? Infinity) + Math.max(keepsMs, PATIENCE_MS);
  }
}

const epochsOf = (own: Card, to: Card): string => `${epochToKnow(own, to)} ${sinceOf(to)}`;

/** In a large group, whoever has written has every member's packets to get through before they answer. */
function patienceIn({ snapshot }: Way): number {
  return PATIENCE_MS * (1 + Math.floor((snapshot.group?.current?.members.length ?? 0) / 16));
}
