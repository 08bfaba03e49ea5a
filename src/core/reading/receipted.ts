import { chainOf, type VersionVector } from '../../messages/chain.ts';
import type { Chat } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import { findEntry } from '../stored/entries.ts';
import { sees, type View } from './groups.ts';
import { inspect } from './inspection.ts';

/**
 * By reader, how far their newest receipt covers each of one user's chains. The summary only says where to look; what is
 * found there is verified.
 */
export async function readReceipted(
  core: Core,
  view: View,
  chat: Chat,
  me: string,
): Promise<Map<string, VersionVector>> {
  const positions = Object.entries(chat.receipts).flatMap(([reader, at]) =>
    reader !== me && sees(view, at) ? at : [],
  );
  const rows = await Promise.all(
    positions.map((at) =>
      core.store.list('entries', { index: 'place', from: [chat.id, at], to: [chat.id, at] }),
    ),
  );
  const receipts = (await inspect(core, rows.flat())).flatMap(({ verified }) =>
    verified?.content.kind === 'receipt' ? verified.statement : [],
  );
  const named = await Promise.all(
    [...new Set(receipts.flatMap(({ seen }) => seen))].map((id) => findEntry(core.store, id)),
  );
  const mine = new Map<string, [chain: string, seq: number]>();
  for (const { verified } of await inspect(
    core,
    named.filter((row) => row?.from === me),
  ))
    if (verified) mine.set(verified.id, [chainOf(verified.statement), verified.statement.seq]);
  return new Map(
    receipts.map(({ from, seen }) => [
      from.id,
      Object.fromEntries(seen.map((id) => mine.get(id)).filter((each) => !!each)),
    ]),
  );
}
