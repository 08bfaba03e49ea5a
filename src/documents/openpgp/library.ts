import type * as OpenPgp from 'openpgp';

/** OpenPGP.js is under the LGPL. Imported only here, and dynamically, it stays a file that one can replace. */
export const library = (): Promise<typeof OpenPgp> => import('openpgp');

/** By default the library refuses SHA-1 and RIPEMD-160. We check such signatures and call them weak. */
export async function lenientConfig(): Promise<OpenPgp.Config> {
  const { config, enums } = await library();
  const broken = new Set([enums.hash.md5]);
  return { ...config, rejectHashAlgorithms: broken, rejectMessageHashAlgorithms: broken };
}

/** In place of a date, this makes the library judge the mathematics alone. Its types leave that out. */
export const ANY_TIME = null as unknown as Date;
