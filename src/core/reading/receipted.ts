import { chainOf } from '../../messages/chain.ts';
import { readChat } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import { findEntry } from '../stored/entries.ts';
import { sees, type View } from './groups.ts';
import { inspect, inspectSpan } from './inspection.ts';

/** For each chain, the last number that someone else has countersigned. */
type Receipted = ReadonlyMap<string, number>;

/**
 * What the newest receipts of the others, or of those among them, cover. The summary only says where to look; what is
 * found there is verified.
 */
export async function readReceipted(
  core: Core,
  view: View,
  me: string,
  among?: readonly string[],
): Promise<Receipted> {
  const counts = (reader: string): boolean => reader !== me && (among?.includes(reader) ?? true);
  const receipted = new Map<string, number>();
  const others = Object.entries((await readChat(core.store, view.chat)).receipts).filter(
    ([reader, position]) => counts(reader) && sees(view, position),
  );
  // A receipt covers all that came before it, so the newest is enough, and one more in case that fails its check.
  for (const position of others
    .map(([, each]) => each)
    .sort((a, b) => a - b)
    .slice(-2)) {
    const receipt = (await inspectSpan(core, view.chat, position, position))[0]?.verified;
    if (receipt?.content.kind !== 'receipt' || !counts(receipt.statement.from.id)) continue;
    const rows = await Promise.all(receipt.statement.seen.map((id) => findEntry(core.store, id)));
    for (const { verified } of await inspect(core, rows.filter(Boolean))) {
      if (verified) receipted.set(chainOf(verified.statement), verified.statement.seq);
    }
  }
  return receipted;
}
