import { checkString } from './arguments.ts';
import { Message } from './Message.ts';

export class TextMessage extends Message {
  readonly #text: string;

  constructor(text: string, sender: string, receiver: string) {
    super('text', sender, receiver);
    this.#text = checkString(text, 'The text');
  }

  getText(): string {
    return this.#text;
  }

  /** @internal */
  protected override contentLines(): string[] {
    return [`text: ${this.#text}`];
  }
}
