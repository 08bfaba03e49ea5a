import { fromLatin1, toBytes, toLatin1, type Bytes } from '../../crypto/bytes.ts';
import { encodingOf, savedText } from '../../crypto/savedText.ts';
import { LIMITS, MB, OverLimit } from './limits.ts';
import { opensWithPacket } from './packets.ts';

export interface Block {
  packets: Bytes;
  /** The text of a cleartext signature as it is signed, but with LF between its lines. */
  cleartext?: Bytes;
  /** Whether its headers hold free text, which no signature covers. */
  commented?: boolean;
}

export interface Blocks {
  blocks: Block[];
  /** Whether some block could not be read. */
  damaged: boolean;
  /** The text around the blocks. */
  outside: string;
}

const HASH_HEADERS =
  /^[ \t\r]*\n(?:Hash: (?:(?:SHA[\d-]{1,5}|MD5|RIPEMD160),? ?){1,9}[ \t\r]*\n){0,9}[ \t\r]*\n/;
const HEADERS = /^[ \t\r]*\n(?:[\w-]+:[^\n]*\n){0,20}/;
const PLAIN_HEADER = /^(?:(?:Version|Charset): [\w .()/-]{1,50})?$/;
const SIGNATURE = '\n-----BEGIN PGP SIGNATURE-----';

/**
 * A binary file is one block. The library would read only the first block of a text, only as UTF-8, and
 * would not say what it passed over.
 */
export function blocksOf(bytes: Bytes): Blocks {
  if (opensWithPacket(bytes)) return { blocks: [{ packets: bytes }], damaged: false, outside: '' };
  const utf8 = encodingOf(bytes) === 'utf-8' ? bytes : toBytes(savedText(bytes));
  const text = toLatin1(utf8).replace(/^\xef\xbb\xbf/, '');
  const found: Blocks = { blocks: [], damaged: false, outside: '' };
  const begin = /-----BEGIN PGP ([A-Z\d ,/]{1,30})-----/g;
  let offset = 0;
  for (let match, count = 1; (match = begin.exec(text)); count++) {
    if (count > LIMITS.blocks) throw new OverLimit(`${LIMITS.blocks} OpenPGP blocks`);
    const isCleartext = match[1] === 'SIGNED MESSAGE';
    const endLine = `\n-----END PGP ${isCleartext ? 'SIGNATURE' : match[1]}-----`;
    const end = text.indexOf(endLine, begin.lastIndex);
    const block =
      end >= 0 && (isCleartext ? cleartextBlock : armouredBlock)(text.slice(begin.lastIndex, end));
    if (block) found.blocks.push(block);
    else found.damaged = true;
    found.outside += text.slice(offset, match.index);
    if (end >= 0) begin.lastIndex = end + endLine.length;
    offset = begin.lastIndex;
  }
  found.outside += text.slice(offset);
  return found;
}

/** The checksum is dropped unread, as RFC 9580 asks. */
function armouredBlock(inside: string): Block | undefined {
  const headers = HEADERS.exec(inside)?.[0];
  if (!headers) return undefined;
  const body = inside.slice(headers.length).trimEnd();
  const commented = headers.split('\n').some((line) => !PLAIN_HEADER.test(line.trim()));
  try {
    return { packets: fromLatin1(atob(body.replace(/\n=[A-Za-z\d+/]{4}$/, ''))), commented };
  } catch {
    return undefined;
  }
}

function cleartextBlock(inside: string): Block | undefined {
  const start = HASH_HEADERS.exec(inside)?.[0].length;
  const end = inside.indexOf(SIGNATURE);
  if (!start || end < 0) return undefined;
  if (end - start > LIMITS.cleartextBytes)
    throw new OverLimit(`${LIMITS.cleartextBytes / MB} MB of cleartext`);
  const signature = armouredBlock(inside.slice(end + SIGNATURE.length));
  const text = inside
    .slice(start, end)
    .replace(/(?<=^|\n)- /g, '')
    .replace(/(?<![ \t\r])[ \t\r]+(?=\n|$)/g, '');
  return signature && { ...signature, cleartext: fromLatin1(text) };
}
