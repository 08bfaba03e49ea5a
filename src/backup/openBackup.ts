import { armor, Decrypter } from 'age-encryption';
import type { Watch } from '../core/reading/scanning.ts';
import { toBytes } from '../crypto/bytes.ts';
import { inAnyForm } from '../crypto/keyfile/passphrase.ts';
import { savedText } from '../crypto/savedText.ts';
import { CountersignError, messageOf } from '../error.ts';
import { checkUnpackedSize } from '../messages/limits.ts';
import { chunksOf, linesOf } from '../proof/lines.ts';
import { wellFormed } from '../storage/schema.ts';
import { BACKUP_VERSION, BackupLine } from './format.ts';

const MAX_LINE = 20_000_000;
const MAX_ARMOURED_BYTES = 200_000_000;
const ARMOUR = /-----BEGIN AGE ENCRYPTED FILE-----[^-]*-----END AGE ENCRYPTED FILE-----/;

/** The lines after the header. The file's end is only known to be whole once the last has been read. */
export async function openBackup(
  file: Blob,
  passphrase: string,
  watch: Watch,
): Promise<{ time: string; lines: AsyncGenerator<BackupLine> }> {
  checkUnpackedSize(file.size);
  const binary = await withoutArmour(file);
  const plain = await inAnyForm(passphrase, (form) => decrypted(binary, form));

  const lines = parsed(plain, binary.size, watch);
  const header = (await lines.next()).value as BackupLine | undefined;
  if (!header || !('v' in header) || !header.v.startsWith('countersign-backup/')) notABackup();
  if (header.v === BACKUP_VERSION) return { time: header.time, lines };
  throw new CountersignError(
    'newer-version',
    'This backup was made by a newer Countersign. Update the app to restore it.',
  );
}

function decrypted(file: Blob, passphrase: string): Promise<ReadableStream<Uint8Array>> {
  const decrypter = new Decrypter();
  decrypter.addPassphrase(passphrase);
  return decrypter.decrypt(file.stream()).catch((cause: unknown) => {
    if (!messageOf(cause).includes('no identity matched')) damaged(cause);
    throw new CountersignError('wrong-passphrase', 'The passphrase does not open this backup.', { cause });
  });
}

async function withoutArmour(file: Blob): Promise<Blob> {
  const start = savedText(new Uint8Array(await file.slice(0, 4096).arrayBuffer()));
  if (start.startsWith('age-encryption.org/')) return file;
  if (!start.includes('BEGIN AGE ENCRYPTED FILE') || file.size > MAX_ARMOURED_BYTES) notABackup();
  try {
    const block = ARMOUR.exec(savedText(new Uint8Array(await file.arrayBuffer())))?.[0] ?? '';
    return new Blob([toBytes(armor.decode(block))]);
  } catch (cause) {
    return damaged(cause);
  }
}

async function* parsed(
  plain: ReadableStream<Uint8Array>,
  size: number,
  watch: Watch,
): AsyncGenerator<BackupLine> {
  let read = 0;
  for await (const text of linesOf(checked(plain), MAX_LINE)) {
    watch.signal?.throwIfAborted();
    if (text.trim() !== '') yield parse(text) ?? (read === 0 ? notABackup() : damaged());
    read += text.length + 1;
    watch.onProgress?.(Math.min(1, read / size));
  }
}

async function* checked(plain: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    yield* chunksOf(plain);
  } catch (cause) {
    damaged(cause);
  }
}

function parse(text: string): BackupLine | undefined {
  try {
    return wellFormed(BackupLine, JSON.parse(text));
  } catch {
    return undefined;
  }
}

function notABackup(): never {
  throw new CountersignError(
    'unreadable-file',
    'This is not a Countersign backup. A backup’s name ends in .age.',
  );
}

export function damaged(cause?: unknown): never {
  throw new CountersignError('unreadable-file', 'This backup is cut short or damaged.', { cause });
}
