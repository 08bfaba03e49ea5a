import { AsnConvert } from '@peculiar/asn1-schema';
import { ObjectIdentifier, Primitive } from 'asn1js';
import { concat, toBytes, toHex, type Bytes } from '../crypto/bytes.ts';
import { Der } from '../crypto/keyfile/Der.ts';

/** Room for 100 MB of content in pieces of 1,000 bytes, and for the longest revocation list of 1 MB. */
const LIMITS = { maxNodes: 300_000, maxContentLength: 2 ** 28, parseEmbedded: false };

export const parseDer = (bytes: Uint8Array): Der => Der.parse(bytes, LIMITS);

export function decode<T>(bytes: ArrayBufferView | ArrayBuffer, schema: new () => T): T {
  return AsnConvert.parse(toBytes(bytes), schema, { berOptions: LIMITS });
}

export const encode = (value: object): Bytes => new Uint8Array(AsnConvert.serialize(value));

/** The schemas take whole buffers, not views. */
export const bufferOf = (bytes: Uint8Array): ArrayBuffer => new Uint8Array(bytes).buffer;

export const encodeOid = (value: string): Bytes => new Uint8Array(new ObjectIdentifier({ value }).toBER());

// These wrap values that are encoded already, so that what someone else signed keeps its bytes.

export const sequence = (...parts: Uint8Array[]): Bytes => wrap(1, 16, parts);
export const set = (parts: readonly Uint8Array[]): Bytes => wrap(1, 17, inSetOrder(parts));
export const tagged = (tag: number, parts: readonly Uint8Array[]): Bytes => wrap(3, tag, inSetOrder(parts));

function inSetOrder(parts: readonly Uint8Array[]): Uint8Array[] {
  const distinct = new Map(parts.map((part) => [toHex(part), part]));
  return [...distinct].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, part]) => part);
}

function wrap(tagClass: number, tagNumber: number, parts: readonly Uint8Array[]): Bytes {
  const block = new Primitive({ idBlock: { tagClass, tagNumber }, valueHex: concat(parts) });
  block.idBlock.isConstructed = true;
  return new Uint8Array(block.toBER());
}
