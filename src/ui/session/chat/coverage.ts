import { inspect, type Entry } from '../../../core/reading/inspection.ts';
import { scanChat } from '../../../core/reading/scanning.ts';
import { readChat } from '../../../core/stored/chats.ts';
import type { Core } from '../../../core/stored/Core.ts';
import { findEntry } from '../../../core/stored/entries.ts';
import { readDisputedUpTo } from '../../../core/writing/disputes.ts';
import { chainOf, chatOf } from '../../../messages/chain.ts';

/** All that standing by a statement would end the dispute over. The last is the one to stand by. */
export interface Coverage {
  entries: Entry[];
  /** Whether it also takes in words that cannot be shown, being erased, damaged or not here. */
  blind: boolean;
}

/** Receipts have no place in the chat from which to stand by them, so those that directly follow are taken along. */
export async function readCoverage(core: Core, id: string): Promise<Coverage> {
  const upTo = await readDisputedUpTo(core, id);
  const entries = [...upTo, ...(await receiptsAfter(core, upTo.at(-1)))];
  const prev = upTo[0]?.verified?.statement.prev;
  const [before] = prev ? await inspect(core, [await findEntry(core.store, prev)].filter(Boolean)) : [];
  const wordless = entries.some(
    ({ verified }) =>
      verified?.statement.type !== 'receipt' && ['absent', 'unknown'].includes(verified?.content.kind ?? ''),
  );
  return { entries, blind: wordless || (!!prev && !before?.verified) };
}

async function receiptsAfter(core: Core, start: Entry | undefined): Promise<Entry[]> {
  if (!start?.verified) return [];
  const { statement } = start.verified;
  const { id, length, heads } = await readChat(core.store, chatOf(statement));
  const receipts: Entry[] = [];
  let last = start.verified.id;
  for await (const entry of scanChat(core, id, start.position + 1, heads[chainOf(statement)]?.at ?? length)) {
    const { verified } = entry;
    if (verified?.statement.prev !== last) continue;
    if (verified.statement.type !== 'receipt' || !verified.dispute) break;
    receipts.push(entry);
    last = verified.id;
  }
  return receipts;
}
