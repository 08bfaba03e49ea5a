import { base32crockford } from '@scure/base';
import { importAesKey } from '../../crypto/aesGcm.ts';
import { randomBytes, toBytes, toHex } from '../../crypto/bytes.ts';
import { pbkdf2 } from '../../crypto/keyfile/encryption.ts';
import { CountersignError } from '../../error.ts';

/** Whoever saw the link can try codes against its check. 2^40 of them at this cost do not fit into its ten minutes. */
const ITERATIONS = 200_000;

export const GRANT_LABEL = 'countersign-link/1';

/** Such as `7K2M-X9QD`. */
export function newCode(): string {
  return base32crockford.encode(randomBytes(5)).replace(/^..../, '$&-');
}

/** The check that goes into the link, and the key with which the old device shows that it was given the code. */
export async function deriveFrom(code: string, id: string): Promise<{ check: string; key: CryptoKey }> {
  const salt = toBytes(`${GRANT_LABEL} ${id}`);
  const bytes = await pbkdf2(cleaned(code), { hash: 'SHA-512', salt, iterations: ITERATIONS }, 48);
  return { check: toHex(bytes.subarray(0, 16)), key: await importAesKey(bytes.slice(16)) };
}

function cleaned(typed: string): string {
  try {
    const bytes = base32crockford.decode(typed.normalize('NFKC').replace(/[\s\p{Pd}]/gu, ''));
    if (bytes.length === 5) return toHex(bytes);
  } catch {
    // It is refused below.
  }
  throw new CountersignError(
    'wrong-code',
    'The code has eight letters and digits. It is on the new device’s screen.',
  );
}
