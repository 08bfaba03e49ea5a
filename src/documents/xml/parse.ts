import { DOMParser, NAMESPACE, type Document, type Element } from '@xmldom/xmldom';
import { quoted } from '../../messages/visible.ts';
import { Unsupported } from '../Examination.ts';
import { Damaged } from './elements.ts';
import { Budget, limit } from './limits.ts';

const PROLOG = /<!--.*?(?:-->|$)|<\?.*?(?:\?>|$)|(<!DOCTYPE|<)/gs;
const NO_DTD = 'This XML file has a DTD, which could change what it says. DTDs are not read.';

interface Builder {
  currentElement: Element;
  startElement(namespace: string, localName: string, name: string, attributes: { length: number }): void;
  endElement(): void;
}

// xmldom has no limits of its own, and a check after parsing would come too late.
const Builder = Reflect.get(new DOMParser(), 'domHandler') as new (options: unknown) => Builder;

function boundedBuilder(refuse: (reason: unknown) => never): typeof Builder {
  const budget = new Budget();
  const inScope: number[] = [];
  return class extends Builder {
    override startElement(
      namespace: string,
      localName: string,
      name: string,
      given: { length: number },
    ): void {
      try {
        limit('levels of nesting', inScope.length + 1);
        limit('attributes on one element', given.length);
        budget.spend('elements and attributes', 1 + given.length);
        super.startElement(namespace, localName, name, given);
        const attributes = Array.from(this.currentElement.attributes);
        // xmldom silently drops one of two attributes whose prefixes name the same namespace.
        if (attributes.length < given.length) throw new Damaged(`${quoted(name)} has an attribute twice.`);
        const declared = attributes.filter(({ namespaceURI }) => namespaceURI === NAMESPACE.XMLNS);
        for (const { value } of declared) limit('characters in a namespace name', value.length);
        const count = (inScope.at(-1) ?? 0) + declared.length;
        limit('namespace declarations in scope', count);
        inScope.push(count);
        // Canonical XML omits this declaration, but xml-crypto would write it.
        if (this.currentElement.getAttribute('xmlns:xml') === NAMESPACE.XML)
          this.currentElement.removeAttribute('xmlns:xml');
      } catch (error) {
        refuse(error);
      }
    }

    override endElement(): void {
      inScope.pop();
      super.endElement();
    }
  };
}

/** Strict XML 1.0 with no DTD, so nothing is fetched or expanded. */
export function parse(text: string): Document {
  refuseEarly(text);
  let reason: Error | undefined;
  const refuse = (error: unknown): never => {
    if (error instanceof Unsupported || error instanceof Damaged) reason ??= error;
    throw error;
  };
  const parser = new DOMParser({
    locator: false,
    domHandler: boundedBuilder(refuse),
    // The default is that of XML 1.1, which would let U+2028 pass for a signed line feed.
    normalizeLineEndings: (source) => source.replace(/\r\n?/g, '\n'),
    onError(level, message) {
      if (level === 'warning' && message.startsWith('Unicode replacement character')) return;
      // xmldom's patterns run out of stack on some millions of characters.
      if (/RangeError|too much recursion/.test(message))
        refuse(new Unsupported('This XML file has a comment or CDATA section that is too long to read.'));
      refuse(new Damaged(`This XML file is not well formed: ${quoted(message)}.`));
    },
  });
  try {
    const document = parser.parseFromString(text.trimStart(), 'application/xml');
    if (document.doctype) refuse(new Unsupported(NO_DTD));
    return document;
  } catch (error) {
    throw reason ?? error;
  }
}

function refuseEarly(text: string): void {
  let tags = 0;
  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) tags++;
  limit('tags and comments', tags);
  if (/^\s*<\?xml\s+version\s*=\s*["']1\.1/.test(text)) throw new Unsupported('XML 1.1 is not supported.');
  for (const [, opening] of text.matchAll(PROLOG)) {
    if (opening === '<') return;
    if (opening) throw new Unsupported(NO_DTD);
  }
}
