import { createReadStream } from 'node:fs';
import { concat, type Bytes } from '../crypto/bytes.ts';
import { checkKeyFileSize } from '../crypto/keyfile/size.ts';
import { CountersignError, messageOf } from '../error.ts';
import { quoted } from '../messages/visible.ts';

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
};

/** Names the path in what the file system throws. */
export async function reading<T>(path: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (cause) {
    if (cause instanceof CountersignError) throw cause;
    const reason = REASONS[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
    throw new CountersignError('unreadable-file', `Cannot read ${quoted(path)}: ${reason}.`, { cause });
  }
}

/** Read as a stream, so that a pipe works and an endless file is refused. */
export function readLimited(path: string, checkSize: (bytes: number) => void): Promise<Bytes> {
  return reading(path, async () => {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of createReadStream(path) as AsyncIterable<Uint8Array>) {
      checkSize((size += chunk.length));
      chunks.push(chunk);
    }
    return concat(chunks);
  });
}

export const readKeyFile = (path: string): Promise<Bytes> => readLimited(path, checkKeyFileSize);

export function onlyFile(positionals: readonly string[]): string {
  const [file, extra] = positionals;
  if (file === undefined || extra !== undefined)
    throw new CountersignError('usage', 'Name exactly one file.');
  return file;
}
