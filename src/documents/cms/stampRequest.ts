import { OctetString } from '@peculiar/asn1-schema';
import { MessageImprint, TimeStampReq } from '@peculiar/asn1-tsp';
import { hexToBytes } from '@noble/hashes/utils.js';
import { concat, randomBytes, sameBytes, type Bytes } from '../../crypto/bytes.ts';
import { CountersignError } from '../../error.ts';
import { MAX_TOKEN_BYTES } from '../../messages/stamp.ts';
import { bufferOf, encode, parseDer } from '../asn1.ts';
import { together } from '../knowledge.ts';
import { OUR_HASH } from '../schemes.ts';
import { readToken, type Token } from './token.ts';

/** Room for the status, which may come with a few words. */
const MAX_RESPONSE_BYTES = MAX_TOKEN_BYTES + 4000;

/** One RFC 3161 request for a SHA-256. */
export class StampRequest {
  readonly der: Bytes;
  readonly #hash: string;
  // With this first byte the number is positive and has one encoding, so it comes back as it went.
  readonly #nonce = concat([Uint8Array.of(1), randomBytes(8)]);

  constructor(hash: string) {
    this.#hash = hash;
    const hashedMessage = new OctetString(hexToBytes(hash));
    const messageImprint = new MessageImprint({ hashAlgorithm: OUR_HASH, hashedMessage });
    this.der = encode(new TimeStampReq({ messageImprint, nonce: bufferOf(this.#nonce), certReq: true }));
  }

  /** Throws `witness-failed` unless the response holds a token that answers this very request. Trust plays no part. */
  async tokenIn(response: Uint8Array, at: Date): Promise<Token & { der: Bytes }> {
    const { granted, der } = partsOf(response) ?? failed('Its answer is not a timestamp.');
    if (!granted || !der) return failed('It refused the request.');
    if (der.length > MAX_TOKEN_BYTES) failed('Its token is too large.');
    const token =
      (await readToken(der, this.#hash, { ...together(), at })) ??
      failed('Its token is not signed properly, or is for something else.');
    if (!token.nonce || !sameBytes(token.nonce, this.#nonce)) failed('Its token answers another request.');
    return { ...token, der };
  }
}

function partsOf(response: Uint8Array): { granted: boolean; der: Bytes | undefined } | undefined {
  if (response.length > MAX_RESPONSE_BYTES) return undefined;
  try {
    const whole = parseDer(response);
    return { granted: whole.at(0, 0).integer() <= 1n, der: whole.children[1]?.encoded };
  } catch {
    return undefined;
  }
}

function failed(reason: string): never {
  throw new CountersignError('witness-failed', `The relay’s witness gave no timestamp. ${reason}`);
}
