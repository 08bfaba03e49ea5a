import { historiesOf } from '../../core/identity/keyHistories.ts';
import { inspect } from '../../core/reading/inspection.ts';
import type { Core } from '../../core/stored/Core.ts';
import { siblingDevice } from '../../core/stored/deliveries.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import { findEntry } from '../../core/stored/entries.ts';
import { mediaOf } from '../../messages/body.ts';
import type { Statement } from '../../messages/statement.ts';
import { periodsOf, shareWith } from '../../rules/membership.ts';
import type { Snapshot } from '../Chats.ts';
import type { KeyHistory } from '../packet.ts';
import { BATCH_CHARACTERS, entryFor, mirrored, passable, type Batch } from './backlog.ts';

/** The next of the statements that a peer has asked for by id. It takes those that it has dealt with out of `ids`. */
export async function requestedBatch(
  core: Core,
  { chat, group, history }: Snapshot,
  ids: Set<string>,
  peer: string,
): Promise<Omit<Batch, 'last'> & { lacks: string[] }> {
  const periods = group && (await periodsOf(history, group, peer, peer));
  const entries: Batch['entries'] = [];
  const lacks: string[] = [];
  let characters = 0;
  for (const id of ids) {
    const row = await findEntry(core.store, id);
    const [entry] = row?.chat === chat.id ? await inspect(core, [row]) : [];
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
    entries.push(siblingDevice(peer) ? mirrored(entry, row) : entryFor(entry, row, share, group));
    if (share === 'whole' && mediaOf(entry.verified?.content)) return { entries, lacks, files: [id] };
  }
  return { entries, lacks, files: [] };
}

/** The history of keys that leads to the one which signed a statement. */
export function historyFor(users: readonly Identity[], { from, key }: Statement): KeyHistory | undefined {
  const { keyring } = users.find((user) => user.id === from.id) ?? {};
  const history = keyring && [keyring, ...keyring.rivals].find((each) => each.find(key));
  if (!history) return undefined;
  const { publicKeys, keyRecords } = historiesOf(history);
  return { id: history.user, publicKeys, keyRecords };
}
