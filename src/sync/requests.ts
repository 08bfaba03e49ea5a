import { historiesOf, joinHistories } from '../core/identity/keyHistories.ts';
import { newUserRow } from '../core/identity/registration.ts';
import { inspect } from '../core/reading/inspection.ts';
import type { Core } from '../core/stored/Core.ts';
import { readKeyring } from '../core/stored/Directory.ts';
import { findEntry, statementIn } from '../core/stored/entries.ts';
import { storedHistory } from '../core/stored/storedHistory.ts';
import { toBytes } from '../crypto/bytes.ts';
import { verify } from '../crypto/signature.ts';
import { mediaOf } from '../messages/body.ts';
import { periodsOf, shareWith } from '../rules/membership.ts';
import { BATCH_CHARACTERS, entryFor, passable, type Batch } from './backlog.ts';
import type { Bounds } from './bounds.ts';
import type { Copy } from './Copies.ts';
import type { Header } from './packet.ts';

/** A longer history might have fitted its sender's packet, and not fit one that passes it on. */
const MAX_HISTORY_BYTES = 900_000;

/** The next of the statements that a peer has asked for by id. It takes those that it has dealt with out of `ids`. */
export async function requestedBatch(
  core: Core,
  chat: string,
  ids: Set<string>,
  { peer, group }: Bounds,
): Promise<Omit<Batch, 'last'> & { lacks: string[] }> {
  const history = storedHistory(core, undefined, chat);
  const periods = group && (await periodsOf(history, group, peer, peer));
  const entries: Batch['entries'] = [];
  const lacks: string[] = [];
  let characters = 0;
  for (const id of ids) {
    const row = await findEntry(core.store, id);
    const [entry] = row?.chat === chat ? await inspect(core, [row]) : [];
    const statement = entry && passable(entry);
    characters += (row?.statement.length ?? 0) + (entry?.verified?.envelope.body.length ?? 0);
    if (entries.length > 0 && characters > BATCH_CHARACTERS) break;
    ids.delete(id);
    const share =
      statement &&
      (group && periods ? await shareWith(history, peer, { id, statement }, group, periods) : 'whole');
    if (!row || !entry || !share) {
      lacks.push(id);
      continue;
    }
    entries.push(entryFor(entry, row, share, group));
    if (share === 'whole' && mediaOf(entry.verified?.content))
      return { entries, lacks, withMedia: entry.verified };
  }
  return { entries, lacks };
}

/** The history of keys that leads to the one which signed a statement of this chat. */
export async function historyFor(core: Core, chat: string, id: string): Promise<Header['history']> {
  const row = await findEntry(core.store, id);
  const statement = row?.chat === chat ? await statementIn(row) : undefined;
  const { keyring } = (await core.directory.all()).find((user) => user.id === statement?.from.id) ?? {};
  const history = keyring && [keyring, ...keyring.rivals].find((each) => each.find(statement?.key ?? ''));
  if (!history) return undefined;
  const { publicKeys, keyRecords } = historiesOf(history);
  return { id: history.user, publicKeys, keyRecords };
}

/**
 * Keeps a history of keys if it lets one of these copies be checked. Its author may have shown it to some members
 * only, and the relay holds one history at most. Says whether it did.
 */
export async function learnHistory(
  core: Core,
  offered: NonNullable<Header['history']>,
  copies: readonly Copy[],
): Promise<boolean> {
  const theirs = await readKeyring(offered).catch(() => undefined);
  const copy = copies.find(({ parsed }) => parsed.from.id === offered.id && theirs?.find(parsed.key));
  const key = copy && theirs?.find(copy.parsed.key);
  if (!theirs || !key || !(await verify(key, copy.statement, copy.signature))) return false;
  if (toBytes(JSON.stringify(historiesOf(theirs))).length > MAX_HISTORY_BYTES) return false;
  return core.store.exclusive(async () => {
    const rows = await core.directory.rows();
    const row = rows.find(({ id }) => id === offered.id) ?? newUserRow(rows, copy.parsed.from, []);
    const ours = await readKeyring(row).catch(() => undefined);
    // Only this browser replaces the keys of its own users.
    if (ours?.findAnywhere(key.fingerprint) ?? (row.local && (!ours || theirs.continues(ours)))) return false;
    await core.store.write([
      { table: 'users', put: { ...row, ...historiesOf(await joinHistories(ours, theirs)) } },
    ]);
    return true;
  });
}
