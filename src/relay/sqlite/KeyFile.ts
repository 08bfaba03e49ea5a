import { open, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { KeyPlace } from '../witness/KeyPlace.ts';

/** A file of its own, so that it can be backed up while the relay runs. The database's lock keeps other writers out. */
export class KeyFile implements KeyPlace {
  readonly name: string;

  constructor(path: string) {
    this.name = path;
  }

  read(): Promise<string | undefined> {
    return readFile(this.name, 'utf8').catch((error: unknown) => {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw error;
    });
  }

  async keep(pem: string): Promise<string> {
    const kept = await this.read();
    if (kept !== undefined) return kept;
    const draft = `${this.name}.new`;
    await writeFile(draft, pem, { mode: 0o600 });
    await flush(draft, 'r+');
    await rename(draft, this.name);
    // Windows cannot flush a folder.
    if (process.platform !== 'win32') await flush(dirname(this.name), 'r');
    return pem;
  }
}

async function flush(path: string, flags: string): Promise<void> {
  const file = await open(path, flags);
  await file.sync().finally(() => file.close());
}
