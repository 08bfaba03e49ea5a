import { envelopeHolding } from '../limits/Holding.ts';
import type { Usage } from '../limits/Usage.ts';
import { PACK_ENVELOPES, type Fact } from './records.ts';

export type Pack = Extract<Fact, { t: 'pack' }> & {
  seq: number;
  time: number;
  /** How many of its envelopes are gone. */
  taken: number;
};

/** The `seq` of a pack's last envelope. */
export const lastIn = ({ seq, envelopes }: Pack): number => seq * PACK_ENVELOPES + envelopes.length - 1;

/** Which envelopes wait in each mailbox. */
export class Packs {
  readonly #usage: Usage;
  readonly #boxes = new Map<string, Map<number, Pack>>();

  constructor(usage: Usage) {
    this.#usage = usage;
  }

  /** In order. */
  of(box: string): Iterable<Pack> {
    return this.#boxes.get(box)?.values() ?? [];
  }

  find(box: string, seq: number): Pack | undefined {
    return this.#boxes.get(box)?.get(seq);
  }

  add(box: string, pack: Pack): void {
    this.#boxes.set(box, (this.#boxes.get(box) ?? new Map<number, Pack>()).set(pack.seq, pack));
    this.#count(box, pack, pack.envelopes, 1);
  }

  /** Gives the packs that this empties. */
  collect(box: string, through: number): Pack[] {
    const emptied: Pack[] = [];
    for (const pack of this.of(box)) {
      if (lastIn(pack) > through) {
        this.#take(box, pack, through + 1 - pack.seq * PACK_ENVELOPES);
        break;
      }
      this.remove(box, pack);
      emptied.push(pack);
    }
    return emptied;
  }

  remove(box: string, pack: Pack): void {
    this.#take(box, pack, pack.envelopes.length);
    const packs = this.#boxes.get(box);
    if (packs?.delete(pack.seq) && packs.size === 0) this.#boxes.delete(box);
  }

  #take(box: string, pack: Pack, taken: number): void {
    if (taken <= pack.taken) return;
    this.#count(box, pack, pack.envelopes.slice(pack.taken, taken), -1);
    pack.taken = taken;
  }

  #count(box: string, { stray }: Pack, envelopes: Pack['envelopes'], sign: 1 | -1): void {
    for (const [size, user, address] of envelopes)
      this.#usage.add(envelopeHolding(box, size, { user, address }, stray), sign);
  }
}
