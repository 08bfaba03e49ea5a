import type { Bytes } from '../../../crypto/bytes.ts';

/** Its size is the real one, whatever the sender signed. */
export interface DecodedPicture {
  url: string;
  width: number;
  height: number;
  animated: boolean;
}

/** Undefined if this browser cannot draw it. The caller revokes the address. */
export async function decodePicture(bytes: Bytes, type: string): Promise<DecodedPicture | undefined> {
  const url = URL.createObjectURL(new Blob([bytes], { type }));
  const image = Object.assign(new Image(), { src: url });
  try {
    await image.decode();
  } catch {
    URL.revokeObjectURL(url);
    return undefined;
  }
  return { url, width: image.naturalWidth, height: image.naturalHeight, animated: await isAnimated(bytes) };
}

/** An image element goes by the bytes and not by the signed type, so each format that can move is tried. */
async function isAnimated(data: Bytes): Promise<boolean> {
  if (typeof ImageDecoder === 'undefined') return false;
  for (const type of ['image/gif', 'image/png', 'image/webp', 'image/avif']) {
    const decoder = new ImageDecoder({ data, type });
    await Promise.allSettled([decoder.tracks.ready, decoder.completed]);
    const frames = decoder.tracks.selectedTrack?.frameCount;
    decoder.close();
    if (frames) return frames > 1;
  }
  return false;
}
