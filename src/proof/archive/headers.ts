import type { Entry, FileEntry, LocalDirectory } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { sameBytes } from '../../crypto/bytes.ts';
import { messageOf } from '../../error.ts';
import { quoted } from '../../messages/visible.ts';
import { ambiguous, AmbiguousZip } from './AmbiguousZip.ts';
import { isFolder } from './names.ts';

export const METHODS = { stored: 0, deflated: 8 };

const UNIX = { type: 0o170000, file: 0o100000, folder: 0o040000 };
const DOS = { volumeLabel: 0x08, folder: 0x10 };
const PATCH_FLAG = 0x20;
const UNICODE_PATH = 0x7075;
/** Extra fields from which only some unpackers take a name or a mode: Macintosh, ZipIt, Xceed, libarchive and ASi. */
const OVERRIDING_FIELDS = [0x07c8, 0x2605, 0x554e, 0x6c78, 0x756e];

/** Holds an entry's headers against each other, and gives the offset at which it ends. */
export async function checkHeaders(entry: Entry): Promise<number> {
  const local = await localHeaderOf(entry);
  const fault = kindFault(entry) ?? fieldFault(entry, local) ?? sizeFault(entry, local);
  if (fault) ambiguous(`${quoted(entry.filename)} ${fault}`);
  const { dataOffset, dataDescriptor } = local;
  const descriptor = dataDescriptor
    ? (dataDescriptor.signature ? 4 : 0) + (dataDescriptor.zip64 ? 20 : 12)
    : 0;
  return dataOffset + entry.compressedSize + descriptor;
}

async function localHeaderOf(entry: Entry): Promise<LocalDirectory> {
  const name = quoted(entry.filename);
  if (entry.encrypted) ambiguous(`${name} is encrypted`);
  if (!Object.values(METHODS).includes(entry.compressionMethod) || (entry.rawBitFlag ?? 0) & PATCH_FLAG)
    ambiguous(`${name} is compressed by another method than Deflate`);
  try {
    // zip.js reads a folder's entry too, though its types do not say so.
    await (entry as FileEntry).getData(new WritableStream(), {
      checkLocalDirectory: true,
      checkOverlappingEntryOnly: true,
    });
  } catch (cause) {
    const reason = (cause as { reason?: string }).reason ?? messageOf(cause).toLowerCase();
    throw new AmbiguousZip(`a file in this ZIP, ${name}, is not as listed: ${reason}`, { cause });
  }
  return entry.localDirectory ?? ambiguous(`${name} has no header`);
}

function kindFault(entry: Entry): string | undefined {
  const attributes = entry.externalFileAttributes;
  const type = (attributes >>> 16) & UNIX.type;
  if (![0, UNIX.file, UNIX.folder].includes(type) || attributes & DOS.volumeLabel)
    return 'is a link or another special file';
  const both = isFolder(entry) ? entry.uncompressedSize > 0 : entry.directory || attributes & DOS.folder;
  return both ? 'is marked both as a file and as a folder' : undefined;
}

function fieldFault(entry: Entry, local: LocalDirectory): string | undefined {
  for (const { extraField, rawExtraField } of [entry, local]) {
    const fields = [...(extraField?.values() ?? [])];
    // Of two fields of one type zip.js keeps the last, and others the first.
    if (fields.reduce((sum, { data }) => sum + 4 + data.length, 0) !== rawExtraField.length)
      return 'has a repeated or broken extra field';
    if (fields.some(({ type }) => OVERRIDING_FIELDS.includes(type)))
      return 'has an extra field that can change its name or kind';
    // The name follows a version and a checksum, which not every unpacker looks at.
    const unicode = extraField?.get(UNICODE_PATH)?.data.subarray(5);
    if (unicode && !sameBytes(unicode, new TextEncoder().encode(entry.filename))) return 'has a second name';
  }
  return entry.warnings?.length ? 'has a repeated or broken extra field' : undefined;
}

/** zip.js lets these pass, but an unpacker that reads from the front goes by them. */
function sizeFault(entry: Entry, local: LocalDirectory): string | undefined {
  const deferred = local.bitFlag.dataDescriptor;
  const agrees = (['crc32', 'compressedSize', 'uncompressedSize'] as const).every(
    (fact) => local[fact] === entry[fact] || (deferred && local[fact] === 0),
  );
  if (!agrees) return 'has two sizes or checksums';
  // Only the descriptor's signature shows where stored content ends.
  const marked =
    entry.compressionMethod === METHODS.stored ? local.dataDescriptor?.signature : local.dataDescriptor;
  return deferred && !marked ? 'has no mark where it ends' : undefined;
}
