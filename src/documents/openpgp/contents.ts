import type { Bytes } from '../../crypto/bytes.ts';
import type { Block } from './armour.ts';
import { LIMITS, OverLimit, type Allowance } from './limits.ts';
import { packetsOf, TAG, type Packet } from './packets.ts';
import { unpack } from './unpack.ts';

export type Signed =
  | { form: 'detached'; signatures: Bytes[] }
  | { form: 'cleartext' | 'inline'; signatures: Bytes[]; data: Bytes };

export type Contents = Signed | { form: 'key' | 'revocation' | 'encrypted' | 'unsigned' };

const ENCRYPTED: number[] = [TAG.oldEncrypted, TAG.encrypted, TAG.aeadEncrypted];
const KEY_REVOCATION = 0x20;

export const isKey = ({ tag }: Packet): boolean => tag === TAG.publicKey || tag === TAG.secretKey;
export const isRevocation = ({ tag, body }: Packet): boolean =>
  tag === TAG.signature && body[1] === KEY_REVOCATION;

/** Throws unless every packet has its place, so that nothing unsigned travels along unseen. */
export async function contentsOf(block: Block, allowance: Allowance): Promise<Contents> {
  const packets = await unpacked(packetsOf(block.packets, allowance), allowance);
  const bodies = (wanted: number): Bytes[] =>
    packets.filter(({ tag }) => tag === wanted).map(({ body }) => body);
  if (!packets[0]) throw new Error('The block is empty.');
  if (!block.cleartext) {
    if (isKey(packets[0])) return { form: 'key' };
    if (packets.every(isRevocation)) return { form: 'revocation' };
    if (packets.some(({ tag }) => ENCRYPTED.includes(tag))) return { form: 'encrypted' };
  }

  const signatures = bodies(TAG.signature);
  allowance.signatures -= signatures.length;
  if (allowance.signatures < 0) throw new OverLimit(`${LIMITS.signatures} signatures`);
  if (signatures.length === packets.length)
    return block.cleartext
      ? { form: 'cleartext', signatures, data: block.cleartext }
      : { form: 'detached', signatures };

  const [literal] = bodies(TAG.literal);
  const announced = bodies(TAG.onePass).length;
  if (block.cleartext || !literal || signatures.length + announced + 1 !== packets.length)
    throw new Error('The packets do not make one message.');
  if (signatures.length < announced) throw new Error('A signature is missing.');
  return signatures.length > 0 ? { form: 'inline', signatures, data: dataOf(literal) } : { form: 'unsigned' };
}

/** One level only: no tool compresses twice, and a packet can be made to unpack to itself. */
async function unpacked(packets: Packet[], allowance: Allowance): Promise<Packet[]> {
  const index = packets.findIndex(({ tag }) => tag === TAG.compressed);
  const compressed = packets[index];
  if (!compressed) return packets;
  const inner = await unpack(compressed.body, allowance);
  return [...packets.slice(0, index), ...inner, ...packets.slice(index + 1)];
}

/** A format, a file name and a date come first. They are not signed, so they are not used. */
function dataOf(literal: Bytes): Bytes {
  const start = 2 + (literal[1] ?? 0) + 4;
  if (start > literal.length) throw new Error('The data is cut short.');
  return literal.slice(start);
}
