import { historiesOf, joinHistories } from '../../core/identity/keyHistories.ts';
import { newUserRow } from '../../core/identity/registration.ts';
import type { Core } from '../../core/stored/Core.ts';
import { readKeyring } from '../../core/stored/Directory.ts';
import { toBytes } from '../../crypto/bytes.ts';
import { verify } from '../../crypto/signature.ts';
import type { Keyring } from '../../messages/Keyring.ts';
import type { Rows } from '../../storage/schema.ts';
import type { KeyHistory } from '../packet.ts';
import type { Copy } from './Copies.ts';

/** A longer history might have fitted its sender's packet, and not fit one that passes it on. */
const MAX_HISTORY_BYTES = 900_000;

/**
 * Keeps those histories of keys that let one of these copies be checked. An author may have shown theirs to some members
 * only, and the relay holds one history at most. Says whether it kept any.
 */
export async function learnHistories(
  core: Core,
  offered: readonly KeyHistory[],
  copies: readonly Copy[],
): Promise<boolean> {
  const useful: [Keyring, Copy][] = [];
  for (const history of offered) {
    const own = copies.filter(({ parsed }) => parsed.from.id === history.id);
    const theirs = own.length > 0 ? await readHistory(history) : undefined;
    const copy = own.find(({ parsed }) => theirs?.find(parsed.key));
    const key = copy && theirs?.find(copy.parsed.key);
    if (theirs && key && (await verify(key, copy.statement, copy.signature))) useful.push([theirs, copy]);
  }
  if (useful.length === 0) return false;
  return core.store.exclusive(async () => {
    const rows = new Map((await core.directory.rows()).map((row) => [row.id, row]));
    const changed = new Set<Rows['users']>();
    for (const [theirs, { parsed }] of useful) {
      const row = rows.get(theirs.user) ?? newUserRow([...rows.values()], parsed.from, []);
      const ours = await readKeyring(row).catch(() => undefined);
      // Only this browser replaces the keys of its own users.
      if (ours?.findAnywhere(parsed.key) ?? (row.local && (!ours || theirs.continues(ours)))) continue;
      const joined = { ...row, ...historiesOf(await joinHistories(ours, theirs)) };
      rows.set(row.id, joined);
      changed.delete(row);
      changed.add(joined);
    }
    await core.store.write([...changed].map((put) => ({ table: 'users', put })));
    return changed.size > 0;
  });
}

/** Takes the news that someone known here, or `user` on another device, has revoked their last key. It is its own proof. */
export async function learnRevocation(core: Core, user: string, offered: KeyHistory): Promise<void> {
  await core.store.exclusive(async () => {
    const row = (await core.directory.rows()).find(
      ({ id, local }) => id === offered.id && (!local || id === user),
    );
    const [ours, theirs] = row
      ? [await readKeyring(row).catch(() => undefined), await readHistory(offered)]
      : [];
    if (!row || !ours?.current || !theirs || theirs.current || !theirs.continues(ours)) return;
    await core.store.write([
      {
        table: 'users',
        put: { ...row, ...historiesOf(await joinHistories(ours, theirs)), privateKey: undefined },
      },
    ]);
  });
}

async function readHistory(history: KeyHistory): Promise<Keyring | undefined> {
  const keyring = await readKeyring(history).catch(() => undefined);
  return keyring && toBytes(JSON.stringify(historiesOf(keyring))).length <= MAX_HISTORY_BYTES
    ? keyring
    : undefined;
}
