import { toBytes } from '../../../crypto/bytes.ts';

/** A small file can claim any size, and drawing this many takes 600 MB. */
const MAX_PIXELS = 150_000_000;

/** Its size is the real one, whatever the sender signed. */
export interface OpenPicture {
  url: string;
  width: number;
  height: number;
}

/** Rejects with the reason in words. The caller revokes the address. */
export async function openPicture(bytes: Uint8Array, type: string): Promise<OpenPicture> {
  const url = URL.createObjectURL(new Blob([toBytes(bytes)], { type }));
  const image = Object.assign(new Image(), { src: url });
  await new Promise((resolve) => (image.onload = image.onerror = resolve));
  const { naturalWidth: width, naturalHeight: height } = image;
  if (width > 0 && width * height <= MAX_PIXELS) return { url, width, height };
  URL.revokeObjectURL(url);
  throw new Error(
    width > 0
      ? 'This picture is too large to show.'
      : 'This picture is damaged, or this browser cannot read it.',
  );
}
