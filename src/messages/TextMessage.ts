import { checkString } from './arguments.ts';
import { Message } from './Message.ts';
import { visible } from './visible.ts';

/** A message of type `text`. */
export class TextMessage extends Message {
  readonly #text: string;

  constructor(text: string, sender: string, receiver: string) {
    super('text', sender, receiver);
    this.#text = checkString(text, 'The text');
  }

  /** Exactly as it was typed. */
  getText(): string {
    return this.#text;
  }

  /** @internal */
  protected override contentLines(): string[] {
    // The bar keeps a later line from passing for a header, or for the rule that ends a message.
    return visible(this.#text)
      .split('\n')
      .map((line, index) => `${index === 0 ? 'text:' : '    |'} ${line}`);
  }
}
