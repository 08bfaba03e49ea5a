import type { Holding } from '../limits/Holding.ts';
import type { Ledger } from '../limits/Ledger.ts';
import type { PartKey } from '../Mailboxes.ts';

export interface Part extends PartKey {
  seq: number;
  time: number;
  holding: Holding;
}

/** Which message holds each part of each parcel. */
export class Parts {
  readonly #ledger: Ledger;
  readonly #parcels = new Map<string, Map<number, Part>>();

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
  }

  of(owner: string, parcel: string): Part[] {
    return [...(this.#parcels.get(owner + parcel)?.values() ?? [])];
  }

  find({ owner, parcel, index }: PartKey): Part | undefined {
    return this.#parcels.get(owner + parcel)?.get(index);
  }

  /** Any that was in its place must have been removed. */
  add(part: Part): void {
    const key = part.owner + part.parcel;
    this.#parcels.set(key, (this.#parcels.get(key) ?? new Map<number, Part>()).set(part.index, part));
    this.#ledger.add(part.holding);
  }

  remove({ owner, parcel, index, holding }: Part): void {
    const parts = this.#parcels.get(owner + parcel);
    if (parts?.delete(index) && parts.size === 0) this.#parcels.delete(owner + parcel);
    this.#ledger.remove(holding);
  }
}
