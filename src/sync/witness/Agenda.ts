import { Pace } from './Pace.ts';

/** An answer is stamped promptly, and anything else from time to time. */
export type Urgency = 'answer' | 'routine';

const ROUTINE_MS = 600_000;
/** What comes close together shares a stamp. */
const SETTLE_MS = { answer: 200, routine: 20_000 };

/** Which of a user's chats to have stamped, and when. However much others write, requests come no faster than this. */
export class Agenda {
  /** For all chats together, since a contact can found any number of groups. */
  readonly #paces = { answer: new Pace(6, 15_000), routine: new Pace(6, 10_000) };
  /** Those that have waited longest come first. */
  readonly #due = new Map<string, { urgency: Urgency; at: number }>();
  readonly #askedAt = new Map<string, number>();

  noteNews(chat: string, urgency: Urgency, now: number): void {
    const rested = urgency === 'routine' ? (this.#askedAt.get(chat) ?? -Infinity) + ROUTINE_MS : now;
    this.add(chat, urgency, Math.max(now + SETTLE_MS[urgency], rested));
  }

  add(chat: string, urgency: Urgency, at: number): void {
    const known = this.#due.get(chat) ?? { urgency, at };
    this.#due.set(chat, {
      urgency: known.urgency === 'answer' ? 'answer' : urgency,
      at: Math.min(at, known.at),
    });
  }

  /** An answer that may go now goes before anything else. */
  next(now: number): { chat: string; urgency: Urgency; at: number } | undefined {
    let first: ReturnType<Agenda['next']>;
    for (const [chat, due] of this.#due) {
      const { urgency } = due;
      due.at = Math.min(due.at, now + ROUTINE_MS);
      const at = Math.max(now, due.at, this.#paces[urgency].nextAt(now));
      if (!first || at < first.at || (at === first.at && urgency === 'answer' && first.urgency !== urgency))
        first = { chat, urgency, at };
    }
    return first;
  }

  remove(chat: string): void {
    this.#due.delete(chat);
  }

  noteRequest(chat: string, urgency: Urgency | undefined, now: number): void {
    this.#askedAt.set(chat, now);
    if (urgency) this.#paces[urgency].spend(now);
  }
}
