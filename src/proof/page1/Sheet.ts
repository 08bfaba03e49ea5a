import type { Content } from '../../messages/body.ts';
import type { Roster } from '../../messages/roster.ts';
import type { Party, Statement } from '../../messages/statement.ts';

/** A line of an intact proof. A withheld one has no content. */
export interface Line {
  id: string;
  statement: Statement;
  content: Content | undefined;
}

export interface Row extends Line {
  /** Counts rows, so that the receipts between them leave no holes. */
  number: number;
  /** The edits, withdrawals, answers and reactions that are about it. */
  about: Line[];
  /** The row before, if its signer had not seen that. */
  unseen: Row | undefined;
  /** Whether an earlier line took its signer out of the group, and none has added them since. */
  out: boolean;
}

export interface Person extends Party {
  /** Tells apart two people whose names look the same. */
  number: number;
  /** Whether they signed a line with its content under that name. */
  bound: boolean;
  keys: Set<string>;
  /** Whether their chains fork, or lead out of the proof, so that it may not hold all that they said meanwhile. */
  broken: boolean;
}

const WITHOUT_ROW = ['receipt', 'reaction', 'affirm'];

/** What the page needs of a proof's lines, which it is given in order. */
export class Sheet {
  readonly rows = new Map<string, Row>();
  readonly people = new Map<string, Person>();
  /** The group's newest name, if this is one. */
  group: string | undefined;
  readonly #tips = new Map<string, string>();
  readonly #out = new Set<string>();
  #before: string[] | undefined;
  #last: { row: Row; seenBy: Set<string> } | undefined;

  add(line: Line): void {
    const { id, statement, content } = line;
    const { from, to, key, device, prev, seen, type, target } = statement;
    const links = prev === null ? seen : [prev, ...seen];
    this.#before ??= links;
    const person = this.#meet(from, !!content);
    person.keys.add(key);
    if (to.roster === undefined) this.#meet(to, false);
    else if (content ?? this.group === undefined)
      this.group = content?.kind === 'roster' ? content.name : to.name;

    const tip = this.#tips.get(from.id + device);
    person.broken ||= tip === undefined ? prev !== null && !this.#before.includes(prev) : prev !== tip;
    this.#tips.set(from.id + device, id);

    const last = this.#last;
    const follows = links.some((link) => last?.seenBy.has(link));
    if (follows) last?.seenBy.add(id);
    const row = {
      ...line,
      number: this.rows.size + 1,
      about: [],
      out: this.#out.has(from.id),
      unseen: follows ? undefined : last?.row,
    };
    if (type === 'leave') this.#out.add(from.id);
    if (content?.kind === 'roster') this.#follow(content);
    this.rows.get(target ?? '')?.about.push(line);
    if (WITHOUT_ROW.includes(type)) return;
    this.rows.set(id, row);
    this.#last = { row, seenBy: new Set([id]) };
  }

  #follow({ added, removed, left }: Roster): void {
    for (const id of [...left, ...removed.map((each) => each.id)]) this.#out.add(id);
    for (const id of added) this.#out.delete(id);
  }

  #meet({ id, name }: Party, bound: boolean): Person {
    const person = this.people.get(id) ?? {
      ...{ id, name, bound },
      ...{ number: this.people.size + 1, keys: new Set<string>(), broken: false },
    };
    if (bound && !person.bound) Object.assign(person, { name, bound });
    this.people.set(id, person);
    return person;
  }
}
