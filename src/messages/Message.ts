import { checkString } from './arguments.ts';
import { visibleLine } from './visible.ts';

const RULE = '*'.repeat(25);

/** What would let a name move the arrow, or open its line as another kind of line opens. */
const MISLEADING_NAME = /->|^\s*(?:[*|]|(?:message \w+|text|voice):)/i;

const creationTimes = new WeakMap<Message, number>();

/** Who sent what kind of message to whom, and when. A message never changes once it is made. */
export class Message {
  readonly #type: string;
  readonly #sender: string;
  readonly #receiver: string;

  constructor(type = '', sender = '', receiver = '') {
    this.#type = checkString(type, 'A message’s type');
    this.#sender = checkString(sender, 'The sender’s name');
    this.#receiver = checkString(receiver, 'The receiver’s name');
    creationTimes.set(this, Date.now());
  }

  /** `text`, `voice`, `file`, or a type of your own. */
  getType(): string {
    return this.#type;
  }

  /** The sender's name. */
  getSender(): string {
    return this.#sender;
  }

  /** The receiver's name, or a group's. */
  getReceiver(): string {
    return this.#receiver;
  }

  /** The creation time in GMT, as in `Sun Nov  6 17:50:43 2022`. */
  getTime(): string {
    const time = new Date(createdAt(this));
    const [weekday = '', , month = '', year = '', clock = ''] = time.toUTCString().split(/,? /);
    return `${weekday} ${month} ${String(time.getUTCDate()).padStart(2)} ${clock} ${year}`;
  }

  /** Writes {@link toString} and a line break. */
  print(out: { write(text: string): unknown }): void {
    out.write(`${this.toString()}\n`);
  }

  /** Safe for a terminal: no name, type or text can move the cursor or pass for another line. */
  toString(): string {
    return [
      RULE,
      `${printedName(this.#sender)} -> ${printedName(this.#receiver)}`,
      `message type: ${visibleLine(this.#type)}`,
      `message time: ${this.getTime()}`,
      ...this.contentLines(),
      RULE,
    ].join('\n');
  }

  /** @internal */
  protected contentLines(): string[] {
    return [];
  }
}

function printedName(name: string): string {
  return MISLEADING_NAME.test(name) ? `“${visibleLine(name)}”` : visibleLine(name);
}

/** Milliseconds since 1970. */
export function createdAt(message: Message): number {
  return creationTimes.get(message) ?? Number.NaN;
}

/** Gives a message that was just read from storage the time that its statement names. */
export function dated<M extends Message>(message: M, time: string): M {
  creationTimes.set(message, Date.parse(time));
  return message;
}
