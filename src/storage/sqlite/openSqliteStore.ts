import { fileURLToPath } from 'node:url';
import { CountersignError } from '../../error.ts';
import type { Store } from '../Store.ts';
import { Vault } from '../Vault.ts';
import { SqliteStore } from './SqliteStore.ts';

/**
 * Opens, or makes, a store in one file. A write is on the disk before it is acknowledged. Until the store is closed,
 * opening the file again, from any process, rejects with `storage-failed`.
 *
 * With a `passphrase`, the file gives away no private key, text or media, and opens only with the same one. Without,
 * only the file's permissions guard it.
 *
 * @example
 * const server = new Server(await openSqliteStore('desk.sqlite', { passphrase: process.env.PASSPHRASE }));
 */
export async function openSqliteStore(
  file: string | URL,
  options: { passphrase?: string | undefined } = {},
): Promise<Store> {
  const [path, passphrase] = [pathOf(file), passphraseIn(options)];
  const store = await SqliteStore.open(path);
  try {
    store.dataKey = await dataKeyOf(new Vault(store), path, passphrase);
    return store;
  } catch (error) {
    store.close();
    throw error;
  }
}

async function dataKeyOf(vault: Vault, path: string, passphrase: string | undefined): Promise<CryptoKey> {
  await vault.create(passphrase === undefined ? 'nothing' : { passphrase });
  const guarded = await vault.hasPassphrase();
  if (guarded && passphrase === undefined)
    throw new CountersignError('passphrase-needed', `The data in ${path} needs its passphrase.`);
  // Any earlier copy of the file would still give its key away.
  if (!guarded && passphrase !== undefined)
    throw invalid(`${path} was made without a passphrase. To add one, restore a backup into a new file.`);
  if (passphrase !== undefined && (await vault.isLocked())) await vault.unlock(passphrase);
  return vault.key();
}

function pathOf(file: unknown): string {
  if (file instanceof URL && file.protocol === 'file:') return fileURLToPath(file);
  if (typeof file === 'string' && file !== '' && !file.includes('\0')) return file;
  throw invalid('The file must be a path or a file URL.');
}

function passphraseIn(options: unknown): string | undefined {
  if (typeof options !== 'object' || !options)
    throw invalid('The options must be an object, such as { passphrase }.');
  const { passphrase, ...rest } = options as { passphrase?: unknown };
  // Passed over, a misspelt name would leave the keys unguarded.
  if (Object.keys(rest).length > 0) throw invalid('The options must have no field but `passphrase`.');
  if (passphrase === undefined || (typeof passphrase === 'string' && passphrase !== '')) return passphrase;
  throw invalid('The passphrase must be a string that is not empty.');
}

function invalid(message: string): CountersignError {
  return new CountersignError('invalid-argument', message);
}
