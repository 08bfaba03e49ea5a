import { fromBase64, toHex } from '../crypto/bytes.ts';
import { savedText } from '../crypto/savedText.ts';
import { byteText } from './rawBytes.ts';

// This runs for every attachment, so it loads no parser.

export type Kind = 'cms' | 'smime' | 'pdf' | 'openpgp' | 'xml' | 'certificate' | 'crl' | 'request';

/** How far into a text an armoured block may start. */
const HEAD_BYTES = 1_000_000;

const LENGTH = '(?:[0-7].|80|81..|82.{4}|83.{6}|84.{8})';
const SIGNED_STRUCTURE = `^30${LENGTH}30${LENGTH}`;

/** How each structure opens, in hex. */
const OPENINGS: [Kind, RegExp][] = [
  ['cms', new RegExp(`^30${LENGTH}06(?:092a864886f70d0107|0b2a864886f70d01091001)`)],
  ['request', new RegExp(`${SIGNED_STRUCTURE}02010030${LENGTH}(?:31|30)`)],
  // A list of version 2 and a certificate of version 1 with serial 1 open alike, and are told apart below.
  ['crl', new RegExp(`${SIGNED_STRUCTURE}(?:020101)?30..06`)],
  ['certificate', new RegExp(`${SIGNED_STRUCTURE}(?:a003|02)`)],
];
const VALIDITY = /30(?:1e|20|22)1[78]0[df](?:3.){12,14}5a1[78]0[df]/;

/** The opening of a block, and not only a mention of one. */
const BLOCK =
  /-----BEGIN ([A-Z0-9 ]{3,40})-----(?=(?:[\s>]|\\[rn]){0,20}(?:[A-Za-z0-9+/]{16}|[\w-]{1,64}: ))/g;

/** Signatures come first, since certificates may stand beside them. */
const LABELS: [Kind, RegExp][] = [
  ['openpgp', /^PGP/],
  ['cms', /^(?:CMS|PKCS ?7|SIGNED)/],
  ['request', /CERTIFICATE REQUEST/],
  ['certificate', /CERTIFICATE/],
  ['crl', /CRL/],
];

export const isZip = ([p, k, version = 255]: Uint8Array): boolean => p === 0x50 && k === 0x4b && version <= 7;

/** Binary or armoured, as a backup is. */
export const isAge = (bytes: Uint8Array): boolean =>
  /^(?:age-encryption\.org\/v|\s*-----BEGIN AGE ENCRYPTED FILE-----)/.test(savedText(bytes.subarray(0, 200)));

export function kindOfDer(der: Uint8Array): Kind | undefined {
  const head = toHex(der.subarray(0, 1000));
  const kind = OPENINGS.find(([, opening]) => opening.test(head))?.[0];
  return kind === 'crl' && VALIDITY.test(head) ? 'certificate' : kind;
}

/** The kind of file, from its content. A PDF or XML file need not be signed. */
export function kindOf(bytes: Uint8Array): Kind | undefined {
  if (isZip(bytes)) return undefined;
  const binary = kindOfDer(bytes) ?? (isOpenPgpPacket(bytes) ? 'openpgp' : undefined);
  if (binary) return binary;
  const text = savedText(bytes.subarray(0, HEAD_BYTES));
  if (text.startsWith('%PDF-')) return 'pdf';
  const blocks = [...text.matchAll(BLOCK)];
  const armoured = LABELS.find(([, pattern]) => blocks.some(([, label = '']) => pattern.test(label)))?.[0];
  if (/^\s*</.test(text) && (!armoured || /xmldsig|^\s*<(?:\?xml|!doctype|html|svg)/i.test(text)))
    return 'xml';
  const before = text.slice(0, blocks[0]?.index);
  if (
    /^content-type:\s*application\/(?:x-)?pkcs7-/im.test(before) ||
    /^content-type:\s*multipart\/signed/im.test(before)
  )
    return 'smime';
  if (before.slice(0, 1024).includes('%PDF-')) return 'pdf';
  if (armoured) return armoured;
  const base64 = /^M[A-Za-z0-9+/]{63}(?:[A-Za-z0-9+/]{4}){0,300}/.exec(
    text.slice(0, 2000).replace(/\s/g, ''),
  );
  return base64 ? kindOfDer(fromBase64(base64[0])) : undefined;
}

/** Whether it is worth loading a checker for. */
export function mayBeSigned(bytes: Uint8Array): boolean {
  const kind = kindOf(bytes);
  if (kind === 'pdf') return byteText(bytes).includes('/ByteRange');
  return kind === 'xml' ? /xmldsig|xmlenc/.test(savedText(bytes)) : kind !== undefined;
}

/** A packet that can open a message, signature or key, with a plausible version or algorithm after its length. */
function isOpenPgpPacket(bytes: Uint8Array): boolean {
  const [first = 0, second = 0] = bytes;
  const modern = first >= 0xc0;
  const tag = modern ? first & 0x3f : (first >> 2) & 0x0f;
  const lengthBytes = modern
    ? second === 255
      ? 5
      : second >= 192 && second < 224
        ? 2
        : 1
    : [1, 2, 4, 0][first & 3];
  const next = bytes[1 + (lengthBytes ?? 0)] ?? 255;
  return first >= 0x80 && (tag === 8 ? next <= 3 : tag >= 1 && tag <= 6 && next >= 3 && next <= 6);
}
