import { toBytes, toHex } from './bytes.ts';

/** The hash in lower-case hex. Text is hashed as UTF-8. */
export async function sha256(data: string | Uint8Array): Promise<string> {
  return toHex(new Uint8Array(await crypto.subtle.digest('SHA-256', toBytes(data))));
}
