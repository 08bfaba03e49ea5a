import type { Element, Node } from '@xmldom/xmldom';
import { fromBase64, type Bytes } from '../../crypto/bytes.ts';

export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
export const DSIG11 = 'http://www.w3.org/2009/xmldsig11#';
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
export const XADES = 'http://uri.etsi.org/01903/v1.3.2#';
export const XMLENC = 'http://www.w3.org/2001/04/xmlenc#';

/** Thrown, with a sentence for the person, for what breaks the rules of XML or of its signatures. */
export class Damaged extends Error {}

export function isElement(node: Node): node is Element {
  return node.nodeType === node.ELEMENT_NODE;
}

export function isNamed(node: Node, name: string, namespace = DSIG): node is Element {
  return isElement(node) && node.localName === name && node.namespaceURI === namespace;
}

export function children(parent: Node, name: string, namespace = DSIG): Element[] {
  return Array.from(parent.childNodes).filter((child) => isNamed(child, name, namespace));
}

/** A second one is refused, since another reader might take the one that was not checked. */
export function optional(parent: Node, name: string, namespace = DSIG): Element | undefined {
  const [first, second] = children(parent, name, namespace);
  if (second) throw new Damaged(`A signature has more than one ${name}.`);
  return first;
}

export function only(parent: Node, name: string, namespace = DSIG): Element {
  const child = optional(parent, name, namespace);
  if (!child) throw new Damaged(`A signature lacks its ${name}.`);
  return child;
}

export function base64In(element: Element): Bytes {
  try {
    return fromBase64(element.textContent ?? '');
  } catch {
    throw new Damaged(`A signature has a ${element.localName} that is not Base64.`);
  }
}

/** The node and all below it, in document order. */
export function subtree(node: Node, found: Node[] = []): Node[] {
  found.push(node);
  for (let child = node.firstChild; child; child = child.nextSibling) subtree(child, found);
  return found;
}

/** Nearest first. */
export function ancestors({ parentNode }: Node): Element[] {
  return parentNode && isElement(parentNode) ? [parentNode, ...ancestors(parentNode)] : [];
}
