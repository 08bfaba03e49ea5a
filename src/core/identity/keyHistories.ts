import type { Keyring } from '../../messages/Keyring.ts';
import type { Rows } from '../../storage/schema.ts';
import { readKeyring } from '../stored/Directory.ts';

type Row = Rows['users'];
type Histories = Pick<Row, 'publicKeys' | 'keyRecords' | 'rivals'>;

/** A keyring as a user's row or a backup holds it. */
export function historiesOf(keyring: Keyring): Histories {
  const pems = ({ keys }: Keyring): string[] => keys.map(({ pem }) => pem);
  const rivals = keyring.rivals.map((rival) => ({ publicKeys: pems(rival), keyRecords: rival.signed }));
  return {
    publicKeys: pems(keyring),
    keyRecords: keyring.signed,
    rivals: rivals.length > 0 ? rivals : undefined,
  };
}

/**
 * All that two accounts of one user's keys hold. The longer history wins, so an old one cannot bring a retired key
 * back. Where they part, ours stays the main one, and theirs only lets what it signed be checked. None is
 * dropped, since an admitted statement may rest on it.
 */
export async function joinHistories(ours: Keyring | undefined, theirs: Keyring): Promise<Keyring> {
  if (!ours) return theirs;
  const main = theirs.continues(ours) && !ours.continues(theirs) ? theirs : ours;
  const rivals: Keyring[] = [];
  for (const each of [...ours.rivals, ...theirs.rivals, theirs].sort(
    (a, b) => b.signed.length - a.signed.length,
  ))
    if (![main, ...rivals].some((longer) => longer.continues(each))) rivals.push(each);
  const kept = rivals.map(historiesOf);
  return readKeyring({ id: main.user, ...historiesOf(main), rivals: kept });
}
