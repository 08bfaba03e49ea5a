import type { Manifest } from './format.ts';
import { spokenIn, type ProofLine } from './LineCheck.ts';
import type { ProofKeys } from './ProofKeys.ts';
import type { Report } from './Report.ts';

/**
 * The users whose key records lead to a key that is another user's too. Whoever holds a key can sign a succession to
 * it from a key that they made up, so it says nothing for such a user. Nobody borrows the key that their id is made of.
 */
export async function findBorrowers(
  lines: readonly ProofLine[],
  manifest: Manifest | undefined,
  keys: ProofKeys,
  report: Report,
): Promise<Set<string>> {
  const { carried, known } = keys.users;
  const borrowers = new Set<string>();
  if (carried.length === 0) return borrowers;
  const owners = new Map<string, Set<string>>();
  const claim = (key: string, user: string): unknown =>
    owners.set(key, (owners.get(key) ?? new Set<string>()).add(user));
  if (manifest) claim(manifest.exporter.id, manifest.exporter.id);
  // Anyone can put any id in a roster, so only those count that took part.
  for (const { from, to } of spokenIn(lines).map(({ statement }) => statement))
    for (const { id } of to.roster === undefined ? [from, to] : [from]) claim(id, id);
  const keyrings = await Promise.all(carried.map((user) => keys.keyring(user)));
  for (const keyring of [...keyrings.flatMap((each) => each ?? []), ...known])
    for (const { fingerprint } of keyring.allKeys) claim(fingerprint, keyring.user);

  for (const [key, users] of owners) {
    // A user who merely begins with a key, as after importing it elsewhere, has not signed for it as someone else.
    const borrowing = [...users].filter((user) => user !== key && carried.includes(user));
    if (users.size < 2 || borrowing.length === 0) continue;
    for (const user of borrowing) borrowers.add(user);
    const message = `The key ${key.slice(0, 16)} stands in the histories of two users. One person may have written as both.`;
    if (manifest && users.has(manifest.exporter.id)) report.fault('key-shared', message);
    else report.remark('key-shared', message);
  }
  return borrowers;
}
