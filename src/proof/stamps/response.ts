import { TSTInfo } from '@peculiar/asn1-tsp';
import { fromBase64, toHex, type Bytes } from '../../crypto/bytes.ts';
import { decode, parseDer, sequence } from '../../documents/asn1.ts';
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

/** Whether a newer token may be worth more than an older: it is another witness's, or the older one's clock was ahead. */
export function mayOutdo(newer: string, older: string): boolean {
  const [one, other] = [glanceAt(newer), glanceAt(older)];
  return one.signer !== other.signer || one.time < other.time;
}

function glanceAt(token: string): { signer: string; time: Date } {
  const {
    signerInfos: [signer = GRANTED],
    content = GRANTED,
  } = readSignedData(fromBase64(token));
  return { signer: toHex(parseDer(signer).at(1).encoded), time: decode(content, TSTInfo).genTime };
}
