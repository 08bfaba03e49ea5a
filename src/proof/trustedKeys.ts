import { savedText } from '../crypto/savedText.ts';

const reader = (): Promise<typeof import('../crypto/keyfile/readKey.ts')> =>
  import('../crypto/keyfile/readKey.ts');

/** A fingerprint in any case, also in groups with spaces or colons. */
export function asFingerprint(text: string): string | undefined {
  const digits = text.replace(/[\s:]/g, '').toLowerCase();
  return /^[0-9a-f]{64}$/.test(digits) ? digits : undefined;
}

/** From fingerprints, one to a line or one in all, or from a key or certificate in any form. */
export async function fingerprintsIn(given: string | Uint8Array | Blob): Promise<string[]> {
  const input = given instanceof Blob ? await (await reader()).keyFileBytes(given) : given;
  const text = typeof input === 'string' ? input : savedText(input);
  const whole = asFingerprint(text);
  if (whole) return [whole];
  const lines = text
    .trim()
    .split(/[\r\n]+/)
    .map(asFingerprint);
  if (lines.every((line) => line !== undefined)) return lines;
  return [(await (await reader()).readKey(input)).publicKey.fingerprint];
}
