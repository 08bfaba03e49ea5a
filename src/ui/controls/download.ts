import { toBytes } from '../../crypto/bytes.ts';

/** Saves data as a file. The blob has no type of its own, so it can never be opened as a page of our origin. */
export function download(name: string, data: Uint8Array | Blob | string): void {
  const link = document.createElement('a');
  const part = data instanceof Blob ? data : toBytes(data);
  link.href = URL.createObjectURL(new Blob([part], { type: 'application/octet-stream' }));
  link.download = safeFileName(name);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Without path separators, reserved characters, or marks that would disguise the extension. */
export function safeFileName(name: string): string {
  return name.replace(/[\p{Cc}\p{Bidi_Control}/\\:*?"<>|]/gu, '_').replace(/^[. ]+|[. ]+$/g, '') || 'file';
}
