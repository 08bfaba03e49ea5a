import type { Node } from '@xmldom/xmldom';
import { quoted } from '../../messages/visible.ts';
import type { Examination } from '../Examination.ts';
import { DSIG, DSIG11, EXCLUSIVE, isElement, isNamed, XADES } from './elements.ts';
import type { Selection } from './reference.ts';

const SIGNATURE_NAMESPACES = new Set([DSIG, DSIG11, EXCLUSIVE, XADES, 'http://uri.etsi.org/01903/v1.4.1#']);

/** An element that is slipped into a signature inherits its namespace, so the name has to tell. */
const DSIG_ELEMENTS =
  /^(?:Signature(?:Value|Method|Propert(?:y|ies))?|SignedInfo|(?:Canonicalization|Digest|Retrieval)Method|Reference|Transforms?|DigestValue|Key(?:Info|Name|Value)|[RD]SAKeyValue|Modulus|Exponent|[PQGYJ]|Seed|PgenCounter|X509(?:Data|Certificate|CRL|SKI|Issuer(?:Serial|Name)|SerialNumber|SubjectName)|Object|Manifest)$/;
const CONTAINERS = ['Signature', 'Object', 'SignatureProperty'];

/** Says what lies outside every signed part. Signatures are searched too, since content can be hidden in one. */
export function noteUnsigned(document: Node, selections: Selection[], exam: Examination): void {
  const byRoot = new Map<Node, Selection[]>();
  for (const each of selections) byRoot.set(each.root, [...(byRoot.get(each.root) ?? []), each]);
  const loose: Node[] = [];
  const comments: Node[] = [];

  function visit(node: Node, above: Selection[], inSignature: boolean): void {
    const isSignature = isNamed(node, 'Signature');
    const kept = isSignature ? above.filter(({ without }) => without !== node) : above;
    const covering = byRoot.get(node)?.concat(kept) ?? kept;
    if (node.nodeType === node.COMMENT_NODE) {
      if (!covering.some((each) => each.comments) && isContent(node, inSignature)) comments.push(node);
    } else if (covering.length === 0 && isContent(node, inSignature || isSignature)) loose.push(node);
    for (let child = node.firstChild; child; child = child.nextSibling)
      visit(child, covering, inSignature || isSignature);
  }
  visit(document, [], false);

  // An element with no children of its own is a better example than the wrapper of a signed part.
  const example = loose.find((node) => !isElement(node) || !node.firstChild) ?? loose[0];
  if (example) exam.note('partly-signed', `Only part of this file is signed. ${describe(example)} is not.`);
  if (comments.length > 0) exam.note('unsigned-comments', 'This file has comments that are not signed.');
}

function isContent(node: Node, inSignature: boolean): boolean {
  if (isElement(node)) {
    if (!inSignature || !SIGNATURE_NAMESPACES.has(node.namespaceURI ?? '')) return true;
    return node.namespaceURI === DSIG && !DSIG_ELEMENTS.test(node.localName ?? '');
  }
  if (node.nodeType === node.PROCESSING_INSTRUCTION_NODE) return node.nodeName !== 'xml';
  const { parentNode, nodeValue } = node;
  if (!parentNode || !nodeValue?.trim()) return false;
  if (!inSignature) return true;
  return isContent(parentNode, inSignature) || CONTAINERS.some((name) => isNamed(parentNode, name));
}

function describe(node: Node): string {
  if (isElement(node)) return `The element ${quoted(node.tagName)}`;
  if (node.nodeType === node.PROCESSING_INSTRUCTION_NODE) return `The instruction ${quoted(node.nodeName)}`;
  return `The text in ${quoted(node.parentNode?.nodeName ?? '')}`;
}
