import { fromBase64, toHex, type Bytes } from '../../crypto/bytes.ts';
import { parseDer, sequence } from '../../documents/asn1.ts';
import { readSignedData } from '../../documents/cms/structure.ts';

const GRANTED = sequence(Uint8Array.of(2, 1, 0));

/** A token as an authority hands it out, which is what `openssl ts` reads. */
export const responseWith = (token: Bytes): Bytes => sequence(GRANTED, token);

export function tokenIn(response: Bytes): Bytes | undefined {
  try {
    const token = parseDer(response).at(1).encoded;
    return toHex(responseWith(token)) === toHex(response) ? token : undefined;
  } catch {
    return undefined;
  }
}

/** The same for all tokens of one witness. */
export function witnessOf(token: string): string {
  const [signer = GRANTED] = readSignedData(fromBase64(token)).signerInfos;
  return toHex(parseDer(signer).at(1).encoded);
}
