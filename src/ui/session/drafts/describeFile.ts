import type { Bytes } from '../../../crypto/bytes.ts';
import { sha256 } from '../../../crypto/sha256.ts';
import { CountersignError } from '../../../error.ts';
import type { FileMedia } from '../../../messages/body.ts';
import { checkMediaSize } from '../../../messages/limits.ts';
import { isPicture } from '../../../messages/mediaExtension.ts';
import { quoted } from '../../../messages/visible.ts';
import type { DescribedFile } from '../../../server/app/Drafts.ts';
import type { Watch } from '../../../server/app/vocabulary.ts';
import { shortName } from '../../kit/format/shownName.ts';
import { soundOf } from './soundFiles.ts';

const SLICE_BYTES = 4_000_000;

export async function describeFile(file: File, watch: Watch): Promise<DescribedFile> {
  checkMediaSize(file.size, quoted(shortName(file.name)));
  const bytes = await read(file, watch);
  const type = /^[\w.+-]{1,60}\/[\w.+-]{1,120}$/.test(file.type) ? file.type : 'application/octet-stream';
  const name = file.name.slice(-255).toWellFormed();
  return {
    bytes,
    media: {
      type,
      name,
      size: bytes.length,
      sha256: await sha256(bytes),
      ...(await pixelsOf(file)),
      ...(await soundOf(file, bytes)),
    },
  };
}

async function read(file: File, { signal, onProgress }: Watch): Promise<Bytes> {
  const unreadable = (cause?: unknown): never => {
    throw new CountersignError(
      'unreadable-file',
      `${quoted(shortName(file.name))} is empty, a folder, or cannot be read.`,
      { cause },
    );
  };
  if (file.size === 0) unreadable();
  const bytes = new Uint8Array(file.size);
  for (let start = 0; start < file.size; start += SLICE_BYTES) {
    signal?.throwIfAborted();
    onProgress?.(start / file.size);
    bytes.set(
      new Uint8Array(
        await file
          .slice(start, start + SLICE_BYTES)
          .arrayBuffer()
          .catch(unreadable),
      ),
      start,
    );
  }
  return bytes;
}

/** Signed with the file, so that its place in a chat is reserved before it is loaded. */
async function pixelsOf(file: File): Promise<Pick<FileMedia, 'width' | 'height'>> {
  const bitmap = isPicture(file.type) && (await createImageBitmap(file).catch(() => undefined));
  if (!bitmap) return {};
  const { width, height } = bitmap;
  bitmap.close();
  return { width, height };
}
