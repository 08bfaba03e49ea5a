import { CountersignError } from '../../error.ts';
import type { Bytes } from '../bytes.ts';

const MAX_KEY_FILE_BYTES = 1_000_000;

export function checkKeyFileSize(bytes: number): void {
  if (bytes > MAX_KEY_FILE_BYTES)
    throw new CountersignError('too-large', 'A key or certificate file holds at most 1 MB.');
}

export async function keyFileBytes(file: Blob): Promise<Bytes> {
  checkKeyFileSize(file.size);
  return new Uint8Array(await file.arrayBuffer());
}
