import { CountersignError, expected } from '../../error.ts';
import { isComposed } from '../../messages/body.ts';
import type { Rows } from '../../storage/schema.ts';
import type { Change } from '../../storage/Store.ts';
import { readAnnotations } from '../reading/annotations.ts';
import { wholeChat } from '../reading/groups.ts';
import { inspectOne, type Entry } from '../reading/inspection.ts';
import type { Core } from '../stored/Core.ts';
import { bodyLabel } from '../stored/entries.ts';
import { listenedId } from '../stored/listenedId.ts';

/** Also a message that has lost its media, as an erasure cut short by a full disk leaves it. */
export function isErasable({ verified, verdict }: Entry): boolean {
  return verified
    ? isComposed(verified.statement.type)
    : verdict.findings.every(({ code }) => code === 'media-missing');
}

/**
 * Removes the body and media of a message and of its edits, and keeps their statements. The empty body is
 * sealed like any other, so a row that was merely emptied still fails its check.
 */
export function erase(core: Core, order: number): Promise<void> {
  return core.store.exclusive(async () => {
    const entry = await inspectOne(core, order, 'page');
    if (!entry?.row || !isErasable(entry))
      throw new CountersignError('not-allowed', 'Only a verified text, voice message or file can be erased.');
    const annotations = await readAnnotations(core, wholeChat(entry.row.chat), entry.row.id);
    const changes: Change[] = [{ table: 'media', delete: entry.row.id }];
    for (const { id, local } of await core.directory.rows())
      if (local) changes.push({ table: 'deliveries', delete: listenedId(id, entry.row.chat, entry.row.id) });
    for (const { row } of [
      entry,
      ...annotations.filter(({ verified }) => verified?.statement.type === 'edit'),
    ]) {
      if (row) changes.push(await emptied(core, row));
    }
    await core.store.write(changes).catch(async (error: unknown) => {
      if (expected(error).code !== 'storage-full') throw error;
      // A full disk still takes a write that only deletes, and that makes the room for the rest.
      await core.store.write(changes.slice(0, 1));
      await core.store.write(changes);
    });
  });
}

/** The row without its body, and no longer waiting for one. */
export async function emptied({ vault }: Core, row: Rows['entries']): Promise<Change> {
  const body = await vault.seal(bodyLabel(row.id), '');
  return { table: 'entries', put: { ...row, lacking: false, coming: undefined, body } };
}
