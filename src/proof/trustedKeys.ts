import { toBytes } from '../crypto/bytes.ts';
import { readKeyCode } from '../crypto/keyCode.ts';
import { checkKeyFileSize, keyFileBytes } from '../crypto/keyfile/size.ts';
import { fromPem } from '../crypto/pem.ts';
import { savedText } from '../crypto/savedText.ts';
import { sha256 } from '../crypto/sha256.ts';
import { kindOf } from '../documents/kind.ts';
import type { Knowledge } from '../documents/knowledge.ts';
import { CountersignError, expected } from '../error.ts';

const digitsOf = (text: string): string => text.replace(/[\s:]/g, '').toLowerCase();

/** Ours or OpenPGP's, in any case, also in groups with spaces or colons, or in its owner's code. */
export function asFingerprint(text: string): string | undefined {
  const digits = readKeyCode(text)?.fingerprint ?? digitsOf(text);
  return /^(?:[0-9a-f]{64}|[0-9a-f]{40})$/.test(digits) ? digits : undefined;
}

/** From fingerprints, one to a line or one in all, or from a key or certificate in any form. */
export async function trustIn(given: string | Uint8Array | Blob): Promise<Partial<Knowledge>> {
  const bytes = given instanceof Blob ? await keyFileBytes(given) : toBytes(given);
  checkKeyFileSize(bytes.length);
  const text = savedText(bytes);
  const whole = asFingerprint(text);
  if (whole) return { fingerprints: [whole] };
  const lines = text.trim().split(/[\r\n]+/);
  const fingerprints = lines.map(asFingerprint);
  if (fingerprints.every((each) => each !== undefined)) return { fingerprints };
  refusePart(lines.filter((line) => !asFingerprint(line)).join(''));

  const kind = kindOf(bytes);
  if (kind && kind !== 'xml' && kind !== 'request') {
    const { knowledgeIn, readTrustFile } = await import('../documents/trustFile.ts');
    return knowledgeIn(await readTrustFile(bytes), { trusted: true });
  }
  // A document's signer may have a key of any algorithm.
  const spki = /^\s*-----BEGIN PUBLIC KEY-----/.test(text);
  const { readKey } = await import('../crypto/keyfile/readKey.ts');
  const fingerprint = await readKey(bytes).then(
    ({ publicKey }) => publicKey.fingerprint,
    (error: unknown) => {
      if (!spki || !['wrong-algorithm', 'key-too-short'].includes(expected(error).code)) throw error;
      return sha256(fromPem('PUBLIC KEY', text));
    },
  );
  return { fingerprints: [fingerprint] };
}

/** The app shows the first digits to tell two names apart. Someone could make a key that starts the same. */
function refusePart(text: string): void {
  const digits = digitsOf(text).replace(/(?:…|\.{3})$/, '');
  if (/^\d{60}$/.test(digits))
    throw new CountersignError(
      'invalid-key',
      'That is a safety number, which only two people compare. Ask the signer for their fingerprint, which they find under Settings.',
    );
  if (!/^[0-9a-f]{4,63}$/.test(digits)) return;
  throw new CountersignError(
    'invalid-key',
    `That is only the start of a fingerprint: ${digits.length} of its 64 digits. Ask the signer for all of it, which they find under Settings.`,
  );
}
