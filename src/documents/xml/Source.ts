import type { Document, Element, Node } from '@xmldom/xmldom';
import { quoted } from '../../messages/visible.ts';
import { Damaged, isElement, isNamed, subtree } from './elements.ts';
import { Budget } from './limits.ts';

/** With no DTD or schema to say which attributes are IDs, these are the names in use. */
const ID = /^(id|AssertionID|RequestID|ResponseID)$/i;

/** A parsed file, with the work that its signatures have caused so far. */
export class Source {
  readonly document: Document;
  readonly budget = new Budget();
  readonly #nodes: Node[];
  readonly #byId = new Map<string, Set<Element>>();

  constructor(document: Document) {
    this.document = document;
    this.#nodes = subtree(document);
    for (const element of this.#nodes.filter(isElement))
      for (const { localName, prefix, value } of element.attributes)
        if (prefix !== 'xmlns' && ID.test(localName ?? ''))
          this.#byId.set(value, (this.#byId.get(value) ?? new Set<Element>()).add(element));
  }

  all(name: string, namespace: string): Element[] {
    return this.#nodes.filter((node) => isNamed(node, name, namespace));
  }

  /** A shared ID is how a forged element is passed off as the signed one, so neither is chosen. */
  withId(id: string): Element {
    const [first, second] = this.#byId.get(id) ?? [];
    if (!first) throw new Damaged(`The signed part with the ID ${quoted(id)} is not in the file.`);
    if (second) throw new Damaged(`Several elements have the signed ID ${quoted(id)}. One may be a forgery.`);
    return first;
  }
}
