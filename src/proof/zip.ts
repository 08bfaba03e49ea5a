import {
  BlobReader,
  configure,
  ZipReader,
  ZipWriter,
  type Entry,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import { CountersignError } from '../error.ts';
import { checkLayout } from './archive/layout.ts';
import { checkNames, isFolder, pathIn } from './archive/names.ts';
import { checkUnread, unpack } from './archive/unpack.ts';
import { WindowReader } from './archive/WindowReader.ts';
import { Bundle, MAX_FILES, tooManyFiles } from './Bundle.ts';
import { Spool } from './Spool.ts';

// The platform's own compression streams do the work, so zip.js needs no worker and no WebAssembly.
const OPTIONS = { useWebWorkers: false };

// The stricter settings refuse honest proofs: those with text around them, or with an attachment that looks like an
// end record. `checkLayout` acts on the warnings instead.
const READING = {
  ...OPTIONS,
  strictness: 'tolerant',
  checkLocalFilename: true,
  maxAppendedDataSize: 65_535,
} as const;

/** Lists an archive, and refuses one that unpackers could read differently. A proof's files are unpacked only when read. */
export async function openZip(blob: Blob): Promise<Bundle> {
  // Three files are read side by side. By default zip.js runs one stream a core, and a further one waits five seconds.
  configure({ maxWorkers: 16 });
  const reader = new ZipReader(new WindowReader(blob), READING);
  const entries = await listed(reader, blob);
  const bundle = new Bundle(
    entries
      .filter((entry) => !isFolder(entry))
      .map((entry) => ({
        name: pathIn(entry.filename),
        size: entry.uncompressedSize,
        read: () => unpack(blob, entry),
      })),
  );
  checkNames(entries);
  await checkLayout(blob, reader, entries);
  for (const entry of entries)
    if (isFolder(entry) || bundle.litter.has(pathIn(entry.filename))) await checkUnread(blob, entry);
  return bundle;
}

async function listed(reader: ZipReader<unknown>, blob: Blob): Promise<Entry[]> {
  const entries: Entry[] = [];
  try {
    for await (const entry of reader.getEntriesGenerator())
      if (entries.push(entry) > MAX_FILES) tooManyFiles();
    return entries;
  } catch (cause) {
    if (cause instanceof CountersignError) throw cause;
    const isZip = (await blob.slice(0, 2).text()) === 'PK';
    const message = isZip
      ? 'This ZIP file is cut short or damaged. Ask for it again.'
      : 'This is not a Countersign proof, which is a ZIP file.';
    throw new CountersignError('unreadable-file', message, { cause });
  }
}

export class ZipBuilder {
  readonly #spool = new Spool();
  readonly #writer = new ZipWriter(
    new WritableStream<Uint8Array>({ write: (chunk) => this.#spool.add(chunk) }),
    OPTIONS,
  );

  async add(name: string, content: Blob, { compress = true } = {}): Promise<void> {
    // With its size stated first, no attachment can seem to end early, which would have the whole proof refused.
    await this.#writer.add(
      name,
      new BlobReader(content),
      compress ? {} : { level: 0, dataDescriptor: false },
    );
  }

  async finish(): Promise<Blob> {
    await this.#writer.close();
    return this.#spool.blob();
  }
}
