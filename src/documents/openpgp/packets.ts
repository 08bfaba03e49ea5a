import { concat, type Bytes } from '../../crypto/bytes.ts';
import { LIMITS, OverLimit, type Allowance } from './limits.ts';

export const TAG = {
  encryptedKey: 1,
  signature: 2,
  passphraseKey: 3,
  onePass: 4,
  secretKey: 5,
  publicKey: 6,
  compressed: 8,
  oldEncrypted: 9,
  marker: 10,
  literal: 11,
  encrypted: 18,
  aeadEncrypted: 20,
  padding: 21,
} as const;

export interface Packet {
  tag: number;
  body: Bytes;
}

const VERSIONS = [2, 3, 4, 5, 6];
const lettersOf = (text: string): number[] => Array.from(text, (letter) => letter.charCodeAt(0));

/** The packets that can open a file, each with the values that its first byte can have. */
const OPENINGS: Partial<Record<number, number[]>> = {
  [TAG.encryptedKey]: VERSIONS,
  [TAG.signature]: VERSIONS,
  [TAG.passphraseKey]: VERSIONS,
  [TAG.onePass]: [3, 6],
  [TAG.secretKey]: VERSIONS,
  [TAG.publicKey]: VERSIONS,
  [TAG.compressed]: [0, 1, 2, 3],
  [TAG.marker]: lettersOf('P'),
  [TAG.literal]: lettersOf('btum'),
};

export function opensWithPacket(bytes: Bytes): boolean {
  if (bytes.length < 8 || numberAt(bytes, 0, 1) < 0x80) return false;
  const { tag, start } = headerAt(bytes, 0);
  return OPENINGS[tag]?.includes(numberAt(bytes, start, 1)) ?? false;
}

/** The library's own reader has no limit, and 100 kB can unpack to fifty million packets. */
export function packetsOf(bytes: Bytes, allowance: Allowance): Packet[] {
  const packets: Packet[] = [];
  let offset = 0;
  const take = ({ start, length }: Span): Bytes => {
    if (--allowance.packets < 0) throw new OverLimit(`${LIMITS.packets.toLocaleString('en')} packets`);
    offset = start + length;
    if (offset > bytes.length) throw new Error('A packet is cut short.');
    return bytes.subarray(start, offset);
  };
  while (offset < bytes.length) {
    const header = headerAt(bytes, offset);
    const first = take(header);
    const pieces = [first];
    for (let span: Span = header; span.partial; pieces.push(take(span))) span = spanAt(bytes, offset);
    if (header.tag !== TAG.marker && header.tag !== TAG.padding)
      packets.push({ tag: header.tag, body: pieces.length > 1 ? concat(pieces) : first });
  }
  return packets;
}

interface Span {
  start: number;
  length: number;
  partial?: boolean;
}

/** RFC 9580, section 4.2. */
function headerAt(bytes: Bytes, offset: number): Span & { tag: number } {
  const first = numberAt(bytes, offset, 1);
  if (first < 0x80) throw new Error('This is not a packet.');
  if (first >= 0xc0) return { tag: first & 0x3f, ...spanAt(bytes, offset + 1) };
  const size = [1, 2, 4][first & 3] ?? 0;
  const start = offset + 1 + size;
  const length = size ? numberAt(bytes, offset + 1, size) : bytes.length - start;
  return { tag: (first >> 2) & 0x0f, start, length };
}

function spanAt(bytes: Bytes, offset: number): Span {
  const first = numberAt(bytes, offset, 1);
  if (first < 192) return { start: offset + 1, length: first };
  if (first < 224) return { start: offset + 2, length: numberAt(bytes, offset, 2) - 0xc000 + 192 };
  if (first < 255) return { start: offset + 1, length: 2 ** (first & 0x1f), partial: true };
  return { start: offset + 5, length: numberAt(bytes, offset + 1, 4) };
}

function numberAt(bytes: Bytes, offset: number, size: number): number {
  if (offset + size > bytes.length) throw new Error('A packet is cut short.');
  return bytes.subarray(offset, offset + size).reduce((sum, byte) => sum * 256 + byte, 0);
}
