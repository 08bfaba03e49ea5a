import type { Bytes } from '../../../crypto/bytes.ts';
import { openPicture, type OpenPicture } from '../../content/files/openPicture.ts';

export interface DecodedPicture extends OpenPicture {
  animated: boolean;
}

/** Rejects with the reason in words, unless all of it can be drawn. The caller revokes the address. */
export async function decodePicture(bytes: Bytes, type: string): Promise<DecodedPicture> {
  const picture = await openPicture(bytes, type);
  try {
    await Object.assign(new Image(), { src: picture.url }).decode();
  } catch (cause) {
    URL.revokeObjectURL(picture.url);
    throw new Error('This picture is damaged, or too large to show.', { cause });
  }
  return { ...picture, animated: await isAnimated(bytes) };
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
