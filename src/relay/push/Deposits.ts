import { TAG_LENGTH, type Subscription } from '../../sync/push/Subscription.ts';

/** More chats than one person writes in between two pushes. */
const MAX_FROM_ONE = 8;

export interface Deposit {
  seq: number;
  from: string;
  /** Absent if the sender is of a release that does not tell a message from a receipt. */
  tag: string | undefined;
}

/** The envelopes that may be worth one mailbox's next push. No sender can crowd out another's. */
export class Deposits {
  readonly #bySender = new Map<string, Deposit[]>();

  get isEmpty(): boolean {
    return this.#bySender.size === 0;
  }

  add(deposit: Deposit): void {
    const earlier = this.#bySender.get(deposit.from) ?? [];
    if (earlier.some(({ tag, seq }) => tag === deposit.tag && seq > deposit.seq)) return;
    const others = earlier.filter(({ tag }) => tag !== deposit.tag);
    this.#bySender.set(deposit.from, [...others, deposit].slice(-MAX_FROM_ONE));
  }

  take(): Deposit[] {
    const all = [...this.#bySender.values()].flat();
    this.#bySender.clear();
    return all;
  }
}

/** Of those that the receiver wants to hear of: the newest message, and the newest envelope that may be one. */
export function newestWanted(
  deposits: readonly Deposit[],
  { muted, blocked }: Subscription,
): { sure?: Deposit; unsure?: Deposit } {
  const wanted = deposits
    .filter(({ from, tag = '' }) => !muted.includes(tag) && !blocked.includes(from.slice(0, TAG_LENGTH)))
    .sort((a, b) => b.seq - a.seq);
  return { sure: wanted.find(({ tag }) => tag), unsure: wanted.find(({ tag }) => !tag) };
}
