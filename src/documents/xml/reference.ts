import type { Element, Node } from '@xmldom/xmldom';
import type { Bytes } from '../../crypto/bytes.ts';
import { quoted } from '../../messages/visible.ts';
import { Unsupported } from '../Examination.ts';
import { canonical, DEFAULT_FORM, formOf, type Form } from './canonical.ts';
import { ancestors, base64In, children, DSIG, isElement, optional, subtree } from './elements.ts';
import { algorithmOf, unsupported } from './methods.ts';
import type { Source } from './Source.ts';

/** What one reference signs. */
export interface Selection {
  root: Node;
  /** The signature itself, where it is enveloped. */
  without?: Element;
  comments: boolean;
  /** Whether only the text is signed, as the bytes that its Base64 stands for. */
  decoded: boolean;
  words: string;
  bytes: Bytes;
}

const POINTER = /^#xpointer\(id\((?:'([^']+)'|"([^"]+)")\)\)$/;

export function select(reference: Element, signature: Element, source: Source): Selection {
  const { root, id, keepsComments } = target(reference.getAttribute('URI'), source);
  const { enveloped, decoded, form } = transformsOf(reference);
  if (enveloped && [root, ...ancestors(root)].includes(signature))
    throw new Unsupported('A signature leaves out the very part that it refers to, and so signs nothing.');
  const without = enveloped ? signature : undefined;
  const comments = keepsComments && form.comments;
  const bytes = whileRemoved(without, () =>
    decoded ? decodedText(root, source) : canonical(root, { ...form, comments }, source.budget),
  );
  return { root, without, comments, decoded, words: wordsFor(root, id, decoded), bytes };
}

/** Only an XPointer keeps comments, whatever the canonicalisation says. */
function target(uri: string | null, source: Source): { root: Node; id?: string; keepsComments: boolean } {
  if (uri === null) throw new Unsupported('A signature does not say where its content is.');
  if (uri === '' || uri === '#xpointer(/)') return { root: source.document, keepsComments: uri !== '' };
  if (!uri.startsWith('#'))
    throw new Unsupported(`A signature refers to ${quoted(uri)}, outside the file. That is never fetched.`);
  const pointer = POINTER.exec(uri);
  if (!pointer && uri.includes('(')) throw new Unsupported(`The pointer ${quoted(uri)} is not supported.`);
  const id = pointer?.[1] ?? pointer?.[2] ?? uri.slice(1);
  return { root: source.withId(id), id, keepsComments: pointer !== null };
}

function transformsOf(reference: Element): { enveloped: boolean; decoded: boolean; form: Form } {
  const list = optional(reference, 'Transforms');
  const all = list ? children(list, 'Transform') : [];
  const enveloped = all[0] !== undefined && algorithmOf(all[0]) === `${DSIG}enveloped-signature`;
  const [last, extra] = all.slice(enveloped ? 1 : 0);
  const decoded = last !== undefined && algorithmOf(last) === `${DSIG}base64`;
  const form = !last || decoded ? DEFAULT_FORM : (formOf(last) ?? unsupported('transform', last));
  if (extra) unsupported('further transform', extra);
  return { enveloped, decoded, form };
}

function whileRemoved(element: Element | undefined, read: () => Bytes): Bytes {
  if (!element) return read();
  const { parentNode, nextSibling } = element;
  if (!parentNode || !isElement(parentNode))
    throw new Unsupported('A signature leaves out the whole document, and so signs nothing.');
  parentNode.removeChild(element);
  try {
    return read();
  } finally {
    parentNode.insertBefore(element, nextSibling);
  }
}

function decodedText(root: Node, { budget }: Source): Bytes {
  const nodes = subtree(root);
  budget.spend('nodes in all its signed parts', nodes.length);
  if (!isElement(root) || nodes.slice(1).some(isElement))
    throw new Unsupported('Base64 that is mixed with elements is not supported.');
  budget.spend('bytes in all its signed parts', root.textContent?.length ?? 0);
  return base64In(root);
}

/** The path is given because a signed element can be moved, and its signature still holds. */
function wordsFor(root: Node, id: string | undefined, decoded: boolean): string {
  if (!isElement(root) || id === undefined) return 'the whole document';
  const path = ancestors(root).map(({ tagName }) => `/${tagName}`);
  const place = path.length > 0 ? ` in ${quoted(path.reverse().join(''))}` : '';
  const element = `the ${place ? '' : 'root '}element ${quoted(root.tagName)} with the ID ${quoted(id)}${place}`;
  return decoded ? `the Base64 content of ${element}` : element;
}
