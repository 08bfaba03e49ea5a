import { CountersignError } from '../error.ts';
import { isComposed } from '../messages/body.ts';
import type { Change } from '../storage/Store.ts';
import { MAX_POSITION } from './chats.ts';
import type { Core } from './Core.ts';
import { bodyLabel } from './entries.ts';
import { inspectOne } from './inspection.ts';
import { readNotes } from './notes.ts';

/**
 * Removes the body and media of a message and of its edits, and keeps their statements. The empty body is
 * sealed like any other, so a row that was merely emptied still fails its check.
 */
export function erase(core: Core, order: number): Promise<void> {
  return core.store.exclusive(async () => {
    const entry = await inspectOne(core, order, 'page');
    if (!entry?.row || !entry.verified || !isComposed(entry.verified.statement.type)) {
      throw new CountersignError('not-allowed', 'Only a verified text, voice message or file can be erased.');
    }
    const notes = await readNotes(
      core,
      { chat: entry.row.chat, spans: [{ first: 1, last: MAX_POSITION }] },
      entry.row.id,
    );
    const changes: Change[] = [{ table: 'media', delete: entry.row.id }];
    for (const { row } of [entry, ...notes.filter(({ verified }) => verified?.statement.type === 'edit')]) {
      if (row)
        changes.push({
          table: 'entries',
          put: { ...row, body: await core.vault.seal(bodyLabel(row.id), '') },
        });
    }
    await core.store.write(changes);
  });
}
