import { toBytes } from '../../../crypto/bytes.ts';
import { saveable, splitName } from '../format/splitName.ts';

/** Disks take 255 bytes, and an ending and the browser's own additions need some. */
const MAX_STEM_BYTES = 160;

/** Saves data as a file. The blob has no type of its own, so it can never be opened as a page of our origin. */
export function download(name: string, data: Uint8Array | Blob | string): void {
  const link = document.createElement('a');
  const part = data instanceof Blob ? data : toBytes(data);
  link.href = URL.createObjectURL(new Blob([part], { type: 'application/octet-stream' }));
  link.download = safeFileName(name);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A name that any system takes as it is, with the ending that the app shows for it. */
export function safeFileName(name: string): string {
  const { stem, ending } = splitName(name);
  const whole = saveable(stem).replace(/^[.\s]+/, '') || 'file';
  const { read } = new TextEncoder().encodeInto(whole, new Uint8Array(MAX_STEM_BYTES));
  // The mark after a cut keeps something in the middle of the name from becoming its ending.
  return (read < whole.length ? `${whole.slice(0, read)}_` : whole) + ending;
}
