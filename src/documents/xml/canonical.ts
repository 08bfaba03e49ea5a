import { NAMESPACE, type Attr, type Element, type Node } from '@xmldom/xmldom';
import { C14nCanonicalization } from 'xml-crypto/lib/c14n-canonicalization.js';
import { ExclusiveCanonicalization } from 'xml-crypto/lib/exclusive-canonicalization.js';
import { findAncestorNsForElement } from 'xml-crypto/lib/utils.js';
import { toBytes, type Bytes } from '../../crypto/bytes.ts';
import { Unsupported } from '../Examination.ts';
import { ancestors, Damaged, EXCLUSIVE, isElement, optional, subtree } from './elements.ts';
import { limit, type Budget } from './limits.ts';
import { algorithmOf } from './methods.ts';

export interface Form {
  version: '1.0' | '1.1' | 'exclusive';
  comments: boolean;
  /** The prefixes that the exclusive form treats as the inclusive one does. */
  prefixes: string[];
}

export const DEFAULT_FORM: Form = { version: '1.0', comments: false, prefixes: [] };

const VERSIONS = new Map<string, Form['version']>([
  ['http://www.w3.org/TR/2001/REC-xml-c14n-20010315', '1.0'],
  ['http://www.w3.org/TR/2001/REC-xml-c14n-20010315#WithComments', '1.0'],
  ['http://www.w3.org/2006/12/xml-c14n11', '1.1'],
  ['http://www.w3.org/2006/12/xml-c14n11#WithComments', '1.1'],
  [EXCLUSIVE, 'exclusive'],
  [`${EXCLUSIVE}WithComments`, 'exclusive'],
]);

/** Undefined if the method is not a known canonicalisation. */
export function formOf(method: Element): Form | undefined {
  const version = VERSIONS.get(algorithmOf(method));
  const list = optional(method, 'InclusiveNamespaces', EXCLUSIVE)?.getAttribute('PrefixList');
  const prefixes = list?.match(/\S+/g) ?? [];
  limit('inclusive prefixes in one list', prefixes.length);
  return version && { version, comments: algorithmOf(method).endsWith('WithComments'), prefixes };
}

export function canonical(node: Node, form: Form, budget: Budget): Bytes {
  const size = (each: Node): number => 1 + (isElement(each) ? each.attributes.length : 0);
  budget.spend(
    'nodes in all its signed parts',
    subtree(node).reduce((sum, each) => sum + size(each), 0),
  );
  if (form.version === '1.1') refuseWhereVersionsDiffer(node);
  const text = write(node, form);
  // Encoded, a lone surrogate would be the same bytes as U+FFFD.
  if (!text.isWellFormed()) throw new Damaged('This XML file refers to a character that does not exist.');
  const bytes = toBytes(text);
  budget.spend('bytes in all its signed parts', bytes.length);
  return bytes;
}

/** xml-crypto is typed for the browser's DOM, of which xmldom has all that it uses. */
const asDom = (node: Node): globalThis.Element => node as unknown as globalThis.Element;

const order = (left: string | null, right: string | null): number =>
  Number((left ?? '') > (right ?? '')) - Number((left ?? '') < (right ?? ''));

/** xml-crypto sorts prefixes by locale, sorts attributes by a joined name and escapes comments. The standard does not. */
const corrections = (comments: boolean): object => ({
  includeComments: comments,
  nsCompare: (a: Attr, b: Attr) => order(a.prefix, b.prefix),
  attrCompare: (a: Attr, b: Attr) => order(a.namespaceURI, b.namespaceURI) || order(a.localName, b.localName),
  renderComment: ({ data }: { data: string }) => (comments ? `<!--${data}-->` : ''),
});

function write(node: Node, { version, comments, prefixes }: Form): string {
  const ancestorNamespaces = isElement(node) ? findAncestorNsForElement(asDom(node)) : [];
  const writer = version === 'exclusive' ? new ExclusiveCanonicalization() : new C14nCanonicalization();
  Object.assign(writer, corrections(comments));
  const own = new Set(isElement(node) ? node.attributes : []);
  try {
    // Given an empty list, xml-crypto would look for one in the content.
    return writer.process(asDom(node), {
      ancestorNamespaces,
      inclusiveNamespacesPrefixList: [...prefixes, ' '],
    });
  } finally {
    // It also leaves inherited declarations on the element, where a later reference would find them.
    if (isElement(node))
      for (const attribute of Array.from(node.attributes))
        if (!own.has(attribute)) node.removeAttributeNode(attribute);
  }
}

function refuseWhereVersionsDiffer(node: Node): void {
  const inherited = ancestors(node).flatMap(({ attributes }) => Array.from(attributes));
  const differs = ({ namespaceURI, localName }: Attr): boolean =>
    namespaceURI === NAMESPACE.XML && localName !== 'lang' && localName !== 'space';
  if (inherited.some(differs))
    throw new Unsupported('Canonical XML 1.1 is not supported below an element with xml:base or xml:id.');
}
