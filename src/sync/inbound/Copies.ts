import { expected, type CountersignError } from '../../error.ts';
import { chatOf, linksOf } from '../../messages/chain.ts';
import { parseStatement, type Statement } from '../../messages/statement.ts';
import type { Arrival } from './Waiting.ts';

const MAX_WAITING = 2000;

/** One sender's copy of a statement that is not yet admitted. */
export interface Copy extends Arrival {
  sender: string;
  parsed: Statement;
  /** Whether it is on disk. */
  kept: boolean;
  waitsFor?: CountersignError;
  /** What else was known when it was last tried. */
  triedUnder?: string;
  /** Its media has been slow, so what follows it need not wait any longer. */
  overdue?: boolean;
}

export const awaitsMedia = ({ waitsFor }: Copy): boolean => waitsFor?.code === 'media-missing';

/** What waits in one chat. Each sender's copy stands alone, so that a spoilt one cannot displace a good one. */
export class Copies {
  readonly #chat: string;
  readonly #byId = new Map<string, Copy[]>();

  constructor(chat: string) {
    this.#chat = chat;
  }

  /** Of one statement, those with a body come first. */
  get all(): Copy[] {
    return [...this.#byId.values()].flat();
  }

  /** What is over the limit: the furthest from its turn, of those who have sent the most. */
  get excess(): Copy[] {
    const { all } = this;
    if (all.length <= MAX_WAITING) return [];
    const counts = new Map<string, number>();
    return all
      .sort((a, b) => a.parsed.seq - b.parsed.seq)
      .map((copy) => ({
        copy,
        turn: counts.set(copy.sender, (counts.get(copy.sender) ?? 0) + 1).get(copy.sender) ?? 0,
      }))
      .sort((a, b) => a.turn - b.turn)
      .slice(MAX_WAITING)
      .map(({ copy }) => copy);
  }

  of(id: string): readonly Copy[] {
    return this.#byId.get(id) ?? [];
  }

  followers(id: string): Copy[] {
    return this.all.filter((each) => linksOf(each.parsed).includes(id));
  }

  /** A sender's newer copy replaces their older. Says whether it is the first from them. */
  add(arrival: Arrival, kept: boolean): boolean {
    const [sender = ''] = arrival.via;
    const earlier = this.of(arrival.id).find((each) => each.sender === sender);
    const parsed = earlier?.parsed ?? parse(arrival.statement);
    const same = (['signature', 'body', 'early', 'held', 'lapsed', 'coming'] as const).every(
      (field) => earlier?.[field] === arrival[field],
    );
    if (same || !parsed || chatOf(parsed) !== this.#chat) return false;
    const others = this.of(arrival.id).filter((each) => each !== earlier);
    const copy = { ...arrival, sender, parsed, kept };
    this.#byId.set(arrival.id, arrival.body === '' ? [...others, copy] : [copy, ...others]);
    return !earlier;
  }

  delete(copy: Copy): void {
    const others = this.of(copy.id).filter((each) => each !== copy);
    if (others.length > 0) this.#byId.set(copy.id, others);
    else this.#byId.delete(copy.id);
  }
}

function parse(statement: string): Statement | undefined {
  try {
    return parseStatement(statement);
  } catch (error) {
    expected(error);
    return undefined;
  }
}
