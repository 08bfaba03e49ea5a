import { fromBase64, toBase64, type Bytes } from './bytes.ts';

export function toPem(label: string, der: Uint8Array): string {
  return `-----BEGIN ${label}-----\n${toBase64(der).replace(/.{1,64}/g, '$&\n')}-----END ${label}-----\n`;
}

/** The content of the first block with this label. Throws if there is none. */
export function fromPem(label: string, text: string): Bytes {
  const content = new RegExp(`-----BEGIN ${label}-----([^-]*)-----END ${label}-----`).exec(text)?.[1];
  if (content === undefined) throw new Error(`No ${label} block`);
  return fromBase64(content);
}
