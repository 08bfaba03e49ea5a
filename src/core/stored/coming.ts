import type { Signed } from '../../rules/history.ts';
import type { Store } from '../../storage/Store.ts';
import type { Chat } from './chats.ts';
import { findEntry, statementIn } from './entries.ts';

/** The statements that have their place and whose bodies are still expected, such as a large file with a text behind it. */
export async function readComing(store: Store, { coming = [] }: Chat): Promise<Signed[]> {
  const found: Signed[] = [];
  for (const id of coming) {
    const row = await findEntry(store, id);
    const statement = row?.coming && (await statementIn(row));
    if (statement) found.push({ id, statement });
  }
  return found;
}
