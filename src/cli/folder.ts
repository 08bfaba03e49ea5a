import { createReadStream } from 'node:fs';
import { lstat, opendir } from 'node:fs/promises';
import { join } from 'node:path';
import { MAX_FILES, tooManyFiles, type StoredFile } from '../server/checking/evidence.ts';

/** A hidden one is macOS's note on the other. */
const TOP_LEVEL_ZIP = /^(?!\._)[^/]+\.zip$/i;

/** The files below a folder. Links and devices are listed but never read, so nothing outside it is. */
export async function listFolder(root: string): Promise<StoredFile[]> {
  const files: StoredFile[] = [];
  const folders = [''];
  for (const folder of folders) {
    for await (const entry of await opendir(join(root, folder))) {
      const name = folder + entry.name;
      const path = join(root, name);
      if (entry.isDirectory()) folders.push(`${name}/`);
      else if (entry.isFile())
        files.push({
          name,
          size: (await lstat(path)).size,
          read: () => createReadStream(path),
          ...(TOP_LEVEL_ZIP.test(name) && { role: 'beside' }),
        });
      else files.push({ name, size: 0, read: async function* () {}, role: 'special' });
      if (files.length + folders.length > MAX_FILES) tooManyFiles();
    }
  }
  return files;
}
