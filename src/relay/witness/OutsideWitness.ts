import { unescape } from 'node:querystring';
import { PKIStatus, PKIStatusInfo, TSTInfo, type TimeStampReq } from '@peculiar/asn1-tsp';
import { concat, sameBytes, toBytes, toHex, type Bytes } from '../../crypto/bytes.ts';
import { decode, encode, parseDer } from '../../documents/asn1.ts';
import { readSignedData, TST_INFO } from '../../documents/cms/structure.ts';
import { MAX_TOKEN_BYTES } from '../../messages/stamp.ts';
import type { Witness } from './Witness.ts';

const MAX_IN_FLIGHT = 16;

/** Passes requests to one RFC 3161 authority. No error of its own holds the URL, which may hold credentials. */
export class OutsideWitness implements Witness {
  readonly #url: URL;
  readonly #headers: Record<string, string> = { 'Content-Type': 'application/timestamp-query' };
  readonly #timeoutMs: number;
  readonly #inFlight = new Set<AbortController>();

  constructor(url: URL, timeoutMs = 10_000) {
    this.#url = Object.assign(new URL(url), { username: '', password: '' });
    this.#timeoutMs = timeoutMs;
    if (url.username || url.password) {
      const credentials = unescape(`${url.username}:${url.password}`);
      this.#headers.Authorization = `Basic ${Buffer.from(credentials).toString('base64')}`;
    }
  }

  async respond(request: TimeStampReq): Promise<Bytes> {
    if (this.#inFlight.size >= MAX_IN_FLIGHT) throw new Error('too many requests in flight');
    const call = new AbortController();
    const timer = setTimeout(() => call.abort(), this.#timeoutMs);
    this.#inFlight.add(call);
    const response = await this.#post(encode(request), call.signal).catch((error: unknown) => {
      if (call.signal.aborted) return 'no answer in time';
      return (error as { cause?: { code?: string } }).cause?.code ?? 'unreachable';
    });
    clearTimeout(timer);
    call.abort();
    this.#inFlight.delete(call);
    if (typeof response === 'string') throw new Error(response);
    if (!answers(response, request)) throw new Error('not a response to the request');
    return response;
  }

  close(): void {
    for (const call of this.#inFlight) call.abort();
  }

  /** Gives the body, or says what is wrong. */
  async #post(body: Bytes, signal: AbortSignal): Promise<Bytes | string> {
    const response = await fetch(this.#url, {
      method: 'POST',
      headers: this.#headers,
      body,
      redirect: 'manual',
      signal,
    });
    if (!response.ok || !response.body) return `status ${response.status}`;
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) {
      if ((size += chunk.length) > MAX_TOKEN_BYTES) return 'response too large';
      chunks.push(chunk);
    }
    return concat(chunks);
  }
}

/** Whether it is a rejection, or a token for this request. Whoever asked checks the signature. */
function answers(der: Bytes, { messageImprint, nonce }: TimeStampReq): boolean {
  try {
    const response = parseDer(der);
    if (response.encoded.length !== der.length) return false;
    const { status } = decode(response.at(0).encoded, PKIStatusInfo);
    if (status === PKIStatus.rejection) return response.shape === '16';
    const { contentType, content } = readSignedData(response.at(1).encoded);
    const granted = status === PKIStatus.granted || status === PKIStatus.grantedWithMods;
    if (!granted || contentType !== TST_INFO || !content) return false;
    const info = decode(content, TSTInfo);
    return (
      info.messageImprint.hashAlgorithm.algorithm === messageImprint.hashAlgorithm.algorithm &&
      sameBytes(
        toBytes(info.messageImprint.hashedMessage.buffer),
        toBytes(messageImprint.hashedMessage.buffer),
      ) &&
      (!nonce || numberIn(nonce) === numberIn(info.nonce))
    );
  } catch {
    return false;
  }
}

const numberIn = (integer?: ArrayBuffer): string | undefined =>
  integer && toHex(toBytes(integer)).replace(/^0+/, '');
