import { createReadStream } from 'node:fs';
import { lstat, opendir } from 'node:fs/promises';
import { join } from 'node:path';
import { MAX_FILES, tooManyFiles, type StoredFile } from '../proof/Bundle.ts';

/** The files below a folder. Links and devices count as empty files, so nothing outside it is ever read. */
export async function listFolder(root: string): Promise<StoredFile[]> {
  const files: StoredFile[] = [];
  const folders = [''];
  for (const folder of folders) {
    for await (const entry of await opendir(join(root, folder))) {
      const name = folder + entry.name;
      const path = join(root, name);
      if (entry.isDirectory()) folders.push(`${name}/`);
      else if (entry.isFile())
        files.push({ name, size: (await lstat(path)).size, read: () => createReadStream(path) });
      else files.push({ name, size: 0, read: async function* () {} });
      if (files.length + folders.length > MAX_FILES) tooManyFiles();
    }
  }
  return files;
}
