import type { Entry, FileEntry } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { CountersignError, messageOf } from '../../error.ts';
import { quoted } from '../../messages/visible.ts';
import { chunksOf } from '../lines.ts';
import { ambiguous } from './AmbiguousZip.ts';
import { deflateEndsEarly, DescriptorWatch, storedEndsEarly } from './earlyEnd.ts';
import { METHODS } from './headers.ts';

/** An entry's content. Only once it has been read to its end is it known to be the same for every unpacker. */
export async function* unpack(blob: Blob, entry: Entry): AsyncGenerator<Uint8Array> {
  const { compressedSize, uncompressedSize, localDirectory } = entry;
  const place = { offset: localDirectory?.dataOffset ?? 0, size: compressedSize };
  const deflated = entry.compressionMethod === METHODS.deflated;
  const early = deflated && deflateEndsEarly(blob, place, uncompressedSize);
  const watch = !deflated && entry.bitFlag?.dataDescriptor ? new DescriptorWatch() : undefined;
  for await (const chunk of contentOf(entry)) {
    watch?.add(chunk);
    yield chunk;
  }
  if (await (watch?.found ? storedEndsEarly(blob, place) : early))
    ambiguous(`something is hidden behind the end of ${quoted(entry.filename)}`);
}

/** For an entry whose content nobody wants, but in which another could hide. */
export async function checkUnread(blob: Blob, entry: Entry): Promise<void> {
  if (entry.compressedSize === 0 && entry.uncompressedSize === 0) return;
  const chunks = unpack(blob, entry);
  while (!(await chunks.next()).done);
}

async function* contentOf(entry: Entry): AsyncGenerator<Uint8Array> {
  let fail: (error: unknown) => void = () => undefined;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start: (controller) => (fail = (error) => controller.error(error)),
  });
  const done = (entry as FileEntry).getData(writable, { checkCrc32: true, preventClose: true });
  // zip.js checks the size after it has written everything, so the stream must not close before.
  done.then(() => writable.close()).catch(fail);
  try {
    yield* chunksOf(readable);
  } catch (cause) {
    throw new CountersignError(
      'unreadable-file',
      `A file in this ZIP, ${quoted(entry.filename)}, cannot be unpacked: ${messageOf(cause)}.`,
      { cause },
    );
  }
}
