import { partHolding } from '../limits/Holding.ts';
import { Usage } from '../limits/Usage.ts';
import type { Limits } from '../limits/Limits.ts';
import { Bodies } from './Bodies.ts';
import { Packs } from './Packs.ts';
import { Parts } from './Parts.ts';
import type { LogRecord } from './records.ts';

/** What the stream's records add up to. Every relay reads the same ones, and so comes to the same. */
export class Contents {
  readonly usage: Usage;
  readonly packs: Packs;
  readonly parts: Parts;
  readonly bodies = new Bodies();
  readonly #store: string;
  /** The records that still matter, oldest first. */
  readonly #live = new Map<number, { time: number; undo: () => void }>();
  readonly #collected = new Map<string, { seq: number; through: number }>();

  constructor(store: string, limits: Limits) {
    this.#store = store;
    this.usage = new Usage(limits);
    this.packs = new Packs(this.usage);
    this.parts = new Parts(this.usage);
  }

  get isEmpty(): boolean {
    return this.#live.size === 0;
  }

  /** Gives the messages that this one makes needless. */
  apply(record: LogRecord): number[] {
    const needless = this.#replacedBy(record);
    for (const seq of needless) this.forget(seq);
    const undo = this.#add(record);
    if (undo) this.#live.set(record.seq, { time: record.time, undo });
    return needless;
  }

  forget(seq: number): void {
    this.#live.get(seq)?.undo();
    this.#live.delete(seq);
  }

  expire(until: number): void {
    for (const [seq, { time }] of this.#live) {
      if (time > until) break;
      this.forget(seq);
    }
  }

  #replacedBy({ user, fact }: LogRecord): number[] {
    if (fact.t === 'dropped') return this.parts.of(user, fact.parcel).map(({ seq }) => seq);
    if (fact.t === 'part') {
      const earlier = this.parts.find({ owner: user, ...fact });
      return earlier ? [earlier.seq] : [];
    }
    // One that was on its way while the data was lost speaks of other envelopes.
    if (fact.t !== 'collected' || fact.store !== this.#store) return [];
    const earlier = this.#collected.get(user);
    const emptied = this.packs.collect(user, fact.through).map(({ seq }) => seq);
    return earlier && earlier.through <= fact.through ? [...emptied, earlier.seq] : emptied;
  }

  /** Gives the way to take it out again. */
  #add({ seq, time, user, fact }: LogRecord): (() => void) | undefined {
    switch (fact.t) {
      case 'pack': {
        const pack = { ...fact, seq, time, taken: 0 };
        this.packs.add(user, pack);
        return () => {
          this.packs.remove(user, pack);
          this.bodies.delete(pack.key);
        };
      }
      case 'collected':
        if (fact.store !== this.#store || this.#collected.has(user)) return undefined;
        this.#collected.set(user, { seq, through: fact.through });
        return () => this.#collected.delete(user);
      case 'part': {
        const holding = partHolding(fact.size, { user, address: fact.address });
        const part = { owner: user, parcel: fact.parcel, index: fact.index, seq, time, holding };
        this.parts.add(part);
        return () => this.parts.remove(part);
      }
      case 'dropped': {
        // It stays until it expires, for any relay that is behind. Were it free, a stream could be filled with them.
        const holding = { ...partHolding(0, { user, address: fact.address }), large: false };
        this.usage.add(holding);
        return () => this.usage.remove(holding);
      }
      case 'started':
        return undefined;
    }
  }
}
