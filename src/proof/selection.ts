import { CountersignError } from '../error.ts';
import { isMessage } from '../messages/body.ts';
import { linksOf } from '../messages/chain.ts';
import { readChat } from '../server/chats.ts';
import type { Core } from '../server/Core.ts';
import { findEntry } from '../server/entries.ts';
import { viewOf, type Span } from '../server/groups.ts';
import { inspectSpan, type Verified } from '../server/inspection.ts';
import { readNotes } from '../server/notes.ts';
import { scanChat, type Watch } from '../server/scanning.ts';

/** How far past a range its receipt is looked for. */
const RECEIPT_REACH = 50;

/** What to export, by position in the chat. */
export interface Selection {
  chat: string;
  range?: Span;
  withheld?: readonly number[];
}

export interface Extent extends Span {
  whole: boolean;
  /** The stretch of the exporter's membership that it lies in, and must not leave. */
  bounds: Span;
}

export interface Selected {
  position: number;
  verified: Verified;
  withheld: boolean;
}

/** The chosen messages, and on to the last edit, withdrawal, reaction or answer that concerns one of them. */
export async function extentOf(
  core: Core,
  user: string,
  { chat, range }: Selection,
  signal?: AbortSignal,
): Promise<Extent> {
  const { length } = await readChat(core.store, chat);
  const span = (await viewOf(core, chat, user)).spans.findLast(
    ({ first }) => first <= (range?.last ?? Infinity),
  );
  const bounds = { first: span?.first ?? 1, last: Math.min(length, span?.last ?? 0) };
  const first = Math.max(bounds.first, range?.first ?? 1);
  const chosenLast = Math.min(bounds.last, range?.last ?? Infinity);
  if (first > chosenLast) throw new CountersignError('nothing-to-export', 'There are no messages to export.');
  let last = chosenLast;
  if (last < bounds.last) {
    for await (const { verified } of scanChat(core, chat, first, chosenLast, signal)) {
      const notes = verified ? await readNotes(core, { chat, spans: [bounds] }, verified.id) : [];
      last = Math.max(last, notes.at(-1)?.position ?? 0);
    }
  }
  // For someone who joined a group later, even the first statement here is not the chat's first.
  const fromStart = first === 1 && !(await inspectSpan(core, chat, 1, 1))[0]?.row?.outside;
  return { first, last, bounds, whole: fromStart && last === length };
}

/** Widens an extent to what its proof needs: a start that nothing in it reaches past, and the receipt for its end. */
export async function provable(core: Core, chat: string, extent: Extent): Promise<Extent> {
  const last = await receiptAfter(core, chat, extent);
  let { first } = extent;
  while (first > extent.bounds.first && !(await startsCleanly(core, chat, first, last))) first--;
  return { ...extent, first, last };
}

/**
 * The entries of an extent. A message is shown if it was chosen, and whatever is about a message is shown if
 * that message is. Receipts and rosters hold no words and are needed to check the rest, so they always are.
 */
export async function* select(
  core: Core,
  selection: Selection,
  extent: Span,
  watch: Watch,
): AsyncGenerator<Selected> {
  const { first = 1, last = Infinity } = selection.range ?? {};
  const hidden = new Set(selection.withheld);
  const shown = new Set<string>();
  let next = extent.first;
  for await (const { position, verified } of scanChat(
    core,
    selection.chat,
    extent.first,
    extent.last,
    watch.signal,
  )) {
    if (position !== next++ || !verified) damaged();
    const { type, target } = verified.statement;
    const inRange = position >= first && position <= last;
    const wanted = (inRange && isMessage(type)) || (target !== undefined && shown.has(target));
    const show = ['receipt', 'roster', 'leave'].includes(type) || (wanted && !hidden.has(position));
    if (show) shown.add(verified.id);
    yield { position, verified, withheld: !show || verified.content.kind === 'absent' };
    watch.onProgress?.((position - extent.first + 1) / (extent.last - extent.first + 1));
  }
  if (next <= extent.last) damaged();
}

function damaged(): never {
  const message =
    'A message here is missing or failed its check. Export a range without it, or restore a backup first.';
  throw new CountersignError('storage-damaged', message);
}

async function receiptAfter(core: Core, chat: string, { last, bounds }: Extent): Promise<number> {
  const [end, ...after] = await inspectSpan(core, chat, last, Math.min(bounds.last, last + RECEIPT_REACH));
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
