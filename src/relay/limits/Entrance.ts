import { Allowance } from './Allowance.ts';
import type { Limits } from './Limits.ts';

const DAY_MS = 86_400_000;

/** Signing in costs the relay signatures to check, so an address may open its connections anew only this often. */
const REOPENING_MS = 20_000;

/** More than a card of one key. A longer one counts as several. */
const CARD_BYTES = 10_000;

interface Visitor {
  open: number;
  openings: Allowance;
  cards: Allowance;
}

/** Counts this relay's connections, and each address's new cards. The empty address is not limited. */
export class Entrance {
  readonly #limits: Limits;
  readonly #visitors = new Map<string, Visitor>();
  readonly #users = new Map<string, number>();
  #open = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Gives the way to leave, or says why not. */
  enter(address: string): (() => void) | 'too-many-connections' | 'address-connections' {
    const { connections, addressConnections } = this.#limits;
    if (this.#open >= connections) return 'too-many-connections';
    const visitor = this.#visitor(address);
    // The last quarter is kept for addresses that have few, so that taking all needs very many of them.
    const most = Math.min(addressConnections, this.#open < connections * 0.75 ? Infinity : 4);
    if (address && (visitor.open >= most || !visitor.openings.take(1))) return 'address-connections';
    this.#open++;
    visitor.open++;
    return () => {
      this.#open--;
      visitor.open--;
    };
  }

  /** Gives the way to sign out, unless the user has all the connections that one may have. */
  signIn(user: string): (() => void) | undefined {
    const count = (step: number): void => {
      const open = (this.#users.get(user) ?? 0) + step;
      if (open > 0) this.#users.set(user, open);
      else this.#users.delete(user);
    };
    if ((this.#users.get(user) ?? 0) >= this.#limits.userConnections) return undefined;
    count(1);
    return () => count(-1);
  }

  takeCard(address: string, bytes: number): boolean {
    return !address || this.#visitor(address).cards.take(Math.ceil(bytes / CARD_BYTES));
  }

  /** Forgets the addresses that would start afresh anyway. */
  sweep(): void {
    for (const [address, { open, openings, cards }] of this.#visitors)
      if (open === 0 && openings.isFull && cards.isFull) this.#visitors.delete(address);
  }

  #visitor(address: string): Visitor {
    const visitor = this.#visitors.get(address) ?? {
      open: 0,
      openings: new Allowance(2 * this.#limits.addressConnections, 2 * REOPENING_MS),
      cards: new Allowance(this.#limits.addressCards, DAY_MS),
    };
    this.#visitors.set(address, visitor);
    return visitor;
  }
}
