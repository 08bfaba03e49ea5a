import {
  BlobReader,
  configure,
  ZipReader,
  ZipWriter,
  type FileEntry,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import { CountersignError, messageOf } from '../error.ts';
import { Bundle, MAX_FILES, tooManyFiles, type StoredFile } from './Bundle.ts';
import { chunksOf } from './lines.ts';
import { Spool } from './Spool.ts';

// The platform's own compression streams do the work, so zip.js needs no worker and no WebAssembly.
const OPTIONS = { useWebWorkers: false };

/** Lists an archive. Nothing is unpacked until it is read. */
export async function openZip(blob: Blob): Promise<Bundle> {
  // Three files are read side by side. By default zip.js runs one stream a core, and a further one waits five seconds.
  configure({ maxWorkers: 16 });
  const files: StoredFile[] = [];
  let count = 0;
  try {
    for await (const entry of new ZipReader(new BlobReader(blob), OPTIONS).getEntriesGenerator()) {
      if (++count > MAX_FILES) tooManyFiles();
      if (!entry.directory)
        files.push({ name: entry.filename, size: entry.uncompressedSize, read: () => unpack(entry) });
    }
    return new Bundle(files);
  } catch (cause) {
    if (cause instanceof CountersignError) throw cause;
    const isZip = (await blob.slice(0, 2).text()) === 'PK';
    const message = isZip
      ? 'This ZIP file is cut short or damaged. Ask for it again.'
      : 'This is not a Countersign proof, which is a ZIP file.';
    throw new CountersignError('unreadable-file', message, { cause });
  }
}

async function* unpack(entry: FileEntry): AsyncGenerator<Uint8Array> {
  let fail: (error: unknown) => void = () => undefined;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start: (controller) => (fail = (error) => controller.error(error)),
  });
  entry.getData(writable).catch(fail);
  try {
    yield* chunksOf(readable);
  } catch (cause) {
    throw new CountersignError(
      'unreadable-file',
      `A file in this ZIP cannot be unpacked: ${messageOf(cause)}.`,
      { cause },
    );
  }
}

export class ZipBuilder {
  readonly #spool = new Spool();
  readonly #writer = new ZipWriter(
    new WritableStream<Uint8Array>({ write: (chunk) => this.#spool.add(chunk) }),
    OPTIONS,
  );

  async add(name: string, content: Blob, { compress = true } = {}): Promise<void> {
    await this.#writer.add(name, new BlobReader(content), compress ? {} : { level: 0 });
  }

  async finish(): Promise<Blob> {
    await this.#writer.close();
    return this.#spool.blob();
  }
}
