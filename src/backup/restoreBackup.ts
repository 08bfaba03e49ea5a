import { Admission } from '../core/admission/Admission.ts';
import type { Watch } from '../core/reading/scanning.ts';
import type { Core } from '../core/stored/Core.ts';
import { concat, fromBase64 } from '../crypto/bytes.ts';
import { CountersignError, expected } from '../error.ts';
import { isMessage } from '../messages/body.ts';
import { chatOf } from '../messages/chain.ts';
import { checkMediaSize } from '../messages/limits.ts';
import type { Change } from '../storage/Store.ts';
import { factsOf, MEDIA_PIECE_BYTES, type BackupFacts, type BackupLine, type BackupUser } from './format.ts';
import { HistoryMerge } from './HistoryMerge.ts';
import { mergeCertificateStores, mergeUsers } from './mergeUsers.ts';
import { damaged, openBackup } from './openBackup.ts';
import { StampMerge } from './StampMerge.ts';

export interface Restored extends BackupFacts {
  users: number;
  /** Messages that were not here, or were damaged. */
  messages: number;
}

/** Admits everything in a backup by the Server's one check, and commits it all in one transaction or not at all. */
export async function restoreBackup(
  core: Core,
  file: Blob,
  passphrase: string,
  watch: Watch = {},
): Promise<Restored> {
  const { time, lines } = await openBackup(file, passphrase, watch);
  return core.store.exclusive(async () => {
    const createdVault = await core.vault.create();
    let admission: Admission | undefined;
    try {
      const { saved, history } = await split(lines);
      const before = (await core.directory.rows()).filter(({ local }) => local);
      const rows = await mergeUsers(core, saved);
      admission = new Admission(core, await Promise.all(rows.map((row) => core.directory.identity(row))));
      const stamps = new StampMerge(core);
      const messages = await mergeHistory(core, admission, stamps, history);
      const facts = await factsOf(time, saved);
      const also = [
        ...rows.map((put): Change => ({ table: 'users', put })),
        ...(await mergeCertificateStores(core, saved)),
        ...(await stamps.changes()),
      ];
      // What a key that is now retired signed here may be disputed. New chains leave that at the ends of the old ones.
      if (
        before.some(
          ({ id, keyRecords }) => rows.find((row) => row.id === id)?.keyRecords.length !== keyRecords.length,
        )
      )
        also.push({ table: 'settings', delete: 'device' });
      watch.signal?.throwIfAborted();
      await admission.staging.commit({ also, read: true });
      return { ...facts, users: rows.filter(({ local }) => local).length - before.length, messages };
    } catch (error) {
      await admission?.staging.abandon();
      if (createdVault) await core.vault.uncreate();
      const { code, message } = expected(error);
      throw new CountersignError(code, `Nothing was restored. ${message}`, { cause: error });
    }
  });
}

async function split(
  lines: AsyncGenerator<BackupLine>,
): Promise<{ saved: BackupUser[]; history: AsyncGenerator<BackupLine> }> {
  const saved: BackupUser[] = [];
  let next = await lines.next();
  for (; !next.done && 'user' in next.value; next = await lines.next()) saved.push(next.value.user);
  async function* history(): AsyncGenerator<BackupLine> {
    if (!next.done) yield next.value;
    yield* lines;
  }
  return { saved, history: history() };
}

async function mergeHistory(
  core: Core,
  admission: Admission,
  stamps: StampMerge,
  lines: AsyncIterable<BackupLine>,
): Promise<number> {
  const merge = new HistoryMerge(core, admission);
  let pieces: Uint8Array[] = [];
  let messages = 0;
  for await (const line of lines) {
    if ('media' in line) {
      checkMediaSize(pieces.length * MEDIA_PIECE_BYTES);
      pieces.push(decoded(line.media));
      continue;
    }
    const { entry, stamps: brought } = 'entry' in line ? line : damaged();
    const checked = await admission.check(
      {
        ...entry,
        media: pieces.length > 0 ? concat(pieces) : undefined,
      },
      { from: 'backup' },
    );
    pieces = [];
    if ((await merge.add(checked, entry)) && isMessage(checked.statement.type)) messages++;
    if (brought) await stamps.add(chatOf(checked.statement), brought);
  }
  return messages;
}

function decoded(base64: string): Uint8Array {
  try {
    return fromBase64(base64);
  } catch (cause) {
    return damaged(cause);
  }
}
