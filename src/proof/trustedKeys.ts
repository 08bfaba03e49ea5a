import { toBytes } from '../crypto/bytes.ts';
import { checkKeyFileSize, keyFileBytes } from '../crypto/keyfile/size.ts';
import { fromPem } from '../crypto/pem.ts';
import { savedText } from '../crypto/savedText.ts';
import { sha256 } from '../crypto/sha256.ts';
import { kindOf } from '../documents/kind.ts';
import type { Knowledge } from '../documents/knowledge.ts';
import { expected } from '../error.ts';

/** Ours or OpenPGP's, in any case, also in groups with spaces or colons. */
export function asFingerprint(text: string): string | undefined {
  const digits = text.replace(/[\s:]/g, '').toLowerCase();
  return /^(?:[0-9a-f]{64}|[0-9a-f]{40})$/.test(digits) ? digits : undefined;
}

/** From fingerprints, one to a line or one in all, or from a key or certificate in any form. */
export async function trustIn(given: string | Uint8Array | Blob): Promise<Partial<Knowledge>> {
  const bytes = given instanceof Blob ? await keyFileBytes(given) : toBytes(given);
  checkKeyFileSize(bytes.length);
  const text = savedText(bytes);
  const whole = asFingerprint(text);
  if (whole) return { fingerprints: [whole] };
  const lines = text
    .trim()
    .split(/[\r\n]+/)
    .map(asFingerprint);
  if (lines.every((line) => line !== undefined)) return { fingerprints: lines };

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
