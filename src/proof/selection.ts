import { CountersignError } from '../error.ts';
import { isMessage } from '../messages/body.ts';
import { linksOf } from '../messages/chain.ts';
import { readChat } from '../server/chats.ts';
import type { Core } from '../server/Core.ts';
import { findEntry } from '../server/entries.ts';
import type { Verified } from '../server/inspection.ts';
import { scanChat, type Watch } from '../server/scanning.ts';
import { readSpan } from '../server/timeline.ts';

/** How far past a range its receipt is looked for. */
const RECEIPT_REACH = 50;

/** What to export, by position in the chat. */
export interface Selection {
  chat: string;
  range?: { first: number; last: number };
  withheld?: readonly number[];
}

export interface Span {
  first: number;
  last: number;
  whole: boolean;
}

export interface Selected {
  position: number;
  verified: Verified;
  withheld: boolean;
}

export async function spanOf({ store }: Core, { chat, range }: Selection): Promise<Span> {
  const { length } = await readChat(store, chat);
  const [first, last] = [Math.max(1, range?.first ?? 1), Math.min(length, range?.last ?? length)];
  if (first > last) throw new CountersignError('nothing-to-export', 'There are no messages to export.');
  return { first, last, whole: first === 1 && last === length };
}

/** Widens a range to what its proof needs: a start that nothing in it reaches past, and the receipt for its end. */
export async function provableSpan(core: Core, selection: Selection): Promise<Span> {
  const span = await spanOf(core, selection);
  const last = await receiptAfter(core, selection.chat, span.last);
  let { first } = span;
  while (first > 1 && !(await startsCleanly(core, selection.chat, first, last))) first--;
  return { ...span, first, last };
}

/** The entries of a span. What lies outside the chosen range is withheld, except receipts, which hold no words. */
export async function* select(
  core: Core,
  selection: Selection,
  span: Span,
  watch: Watch,
): AsyncGenerator<Selected> {
  const { first = 1, last = Infinity } = selection.range ?? {};
  const chosen = new Set(selection.withheld);
  let next = span.first;
  for await (const { position, verified } of scanChat(
    core,
    selection.chat,
    span.first,
    span.last,
    watch.signal,
  )) {
    if (position !== next++ || !verified) damaged();
    const hidden = chosen.has(position) || position < first || position > last;
    yield { position, verified, withheld: hidden && verified.content.kind !== 'receipt' };
    watch.onProgress?.((position - span.first + 1) / (span.last - span.first + 1));
  }
  if (next <= span.last) damaged();
}

function damaged(): never {
  const message =
    'A message here is missing or failed its check. Export a range without it, or restore a backup first.';
  throw new CountersignError('storage-damaged', message);
}

async function receiptAfter(core: Core, chat: string, last: number): Promise<number> {
  const [end, ...after] = await readSpan(core, chat, last, last + RECEIPT_REACH);
  if (!end?.verified || !isMessage(end.verified.statement.type)) return last;
  const sender = end.verified.statement.from.id;
  for (const [index, { position, verified }] of after.entries()) {
    if (!verified || position !== last + index + 1) break;
    if (verified.content.kind === 'receipt' && verified.statement.from.id !== sender) return position;
  }
  return last;
}

/**
 * Messages that crossed on their way can have seen less, or other things, than the first line had. A checker
 * could not tell that from a removal or a reordering, so such a range has to start earlier.
 */
async function startsCleanly(core: Core, chat: string, first: number, last: number): Promise<boolean> {
  const inside = new Set<string>();
  let before: string[] | undefined;
  for await (const { verified } of scanChat(core, chat, first, last)) {
    if (!verified) damaged();
    const links = linksOf(verified.statement);
    const start = (before ??= links);
    const unknown = links.find((link) => !inside.has(link) && !start.includes(link));
    if (unknown && !(await findEntry(core.store, unknown))) damaged();
    if (unknown || !(links.some((link) => inside.has(link)) || start.every((link) => links.includes(link))))
      return false;
    inside.add(verified.id);
  }
  return true;
}
