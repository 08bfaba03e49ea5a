import type { Holding } from '../limits/Holding.ts';
import type { Usage } from '../limits/Usage.ts';
import type { PartKey } from '../Mailboxes.ts';

export interface Part extends PartKey {
  seq: number;
  time: number;
  holding: Holding;
}

/** Which message holds each part of each parcel. */
export class Parts {
  readonly #usage: Usage;
  readonly #parcels = new Map<string, Map<number, Part>>();

  constructor(usage: Usage) {
    this.#usage = usage;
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
    this.#usage.add(part.holding);
  }

  remove({ owner, parcel, index, holding }: Part): void {
    const parts = this.#parcels.get(owner + parcel);
    if (parts?.delete(index) && parts.size === 0) this.#parcels.delete(owner + parcel);
    this.#usage.remove(holding);
  }
}
