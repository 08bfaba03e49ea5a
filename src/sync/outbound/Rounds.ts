import { saidIn } from '../../messages/chain.ts';
import { hasLazyReceipts } from '../../rules/receipts.ts';
import type { Snapshot } from '../Chats.ts';
import type { Own } from '../own/ownCard.ts';
import { Alarm } from '../time/Alarm.ts';
import type { Clock } from '../time/Clock.ts';

const QUIET_MS = 300_000;

/**
 * In a large group, receipts come only to whoever wrote last. That member passes them on together, once: when all have
 * read, or when no more come. Whoever writes next then follows them, so that a proof of a range can start there.
 */
export class Rounds {
  readonly #clock: Clock;
  readonly #onRound: (chat: string) => void;
  readonly #chats = new Map<string, { saidAt: number; readers: number; done: boolean; alarm: Alarm }>();

  constructor(clock: Clock, onRound: (chat: string) => void) {
    this.#clock = clock;
    this.#onRound = onRound;
  }

  consider({ chat, group }: Snapshot, own: Own): void {
    const head = chat.heads[`${own.id}/${own.chain}`];
    if (!head || !hasLazyReceipts(group)) return;
    const saidAt = chat.spoke[own.id] ?? saidIn(head).at;
    const others = group?.current?.members.filter(({ id }) => id !== own.id) ?? [];
    const readers = others.filter(({ id }) => (chat.receipts[id] ?? 0) > saidAt).length;
    const known = this.#chats.get(chat.id);
    const alarm = known?.alarm ?? new Alarm(this.#clock, () => this.#begin(chat.id));
    const overtaken = Object.values(chat.spoke).some((at) => at > saidAt);
    const same = known?.saidAt === saidAt;
    // After a start, what was there before has probably been passed on.
    const done = overtaken || (same ? known.done : !known && readers > 0);
    this.#chats.set(chat.id, { saidAt, readers, done, alarm });
    if (done || readers === 0) alarm.clear();
    else if (readers === others.length) this.#begin(chat.id);
    else if (!same || readers > known.readers) alarm.set(QUIET_MS);
  }

  stop(): void {
    for (const { alarm } of this.#chats.values()) alarm.clear();
  }

  #begin(chat: string): void {
    const round = this.#chats.get(chat);
    round?.alarm.clear();
    if (round) round.done = true;
    this.#onRound(chat);
  }
}
