import { expected } from '../../error.ts';

/**
 * Opens a file with a passphrase as typed, or else composed (NFC) or decomposed (NFD). Keyboards differ in which they
 * give for the same accent, and a file does not say which it was made with.
 */
export async function inAnyForm<T>(passphrase: string, open: (form: string) => Promise<T>): Promise<T> {
  let refusal: unknown;
  for (const form of new Set([passphrase, passphrase.normalize('NFC'), passphrase.normalize('NFD')])) {
    try {
      return await open(form);
    } catch (error) {
      if (expected(error).code !== 'wrong-passphrase') throw error;
      refusal = error;
    }
  }
  throw refusal;
}
