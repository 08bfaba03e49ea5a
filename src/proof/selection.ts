import { readAnnotations } from '../core/reading/annotations.ts';
import { readGroup, viewOf } from '../core/reading/groups.ts';
import { inspect, inspectSpan, type Verified } from '../core/reading/inspection.ts';
import { scanChat, type Watch } from '../core/reading/scanning.ts';
import { readChat, type Chat } from '../core/stored/chats.ts';
import type { Core } from '../core/stored/Core.ts';
import { findEntry } from '../core/stored/entries.ts';
import { CountersignError } from '../error.ts';
import { ABSENT, isMessage } from '../messages/body.ts';
import { chainOf, isGroupChat } from '../messages/chain.ts';
import { Conduct } from '../rules/Conduct.ts';
import type { Span } from '../rules/membership.ts';
import { MAX_NUMBER } from '../storage/Store.ts';
import { Outline } from './Outline.ts';
import { plainPlan, planProof, type Plan } from './planning.ts';

/** How far past a range its receipt is looked for. */
const RECEIPT_REACH = 50;

const WORDLESS = ['receipt', 'roster', 'leave', 'affirm'];

/** What to export, by position in the chat. */
export interface Selection {
  chat: string;
  range?: Span;
  withheld?: readonly number[];
  /** Of the messages in the range, only these are chosen. */
  only?: readonly number[];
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
      const annotations = verified ? await readAnnotations(core, { chat, spans: [bounds] }, verified.id) : [];
      last = Math.max(last, annotations.at(-1)?.position ?? 0);
    }
  }
  // For someone who joined a group later, even the first statement here is not the chat's first.
  const fromStart = first === 1 && !(await inspectSpan(core, chat, 1, 1))[0]?.row?.outside;
  return { first, last, bounds, whole: fromStart && last === length };
}

/** The lines that a proof of an extent needs: a start that nothing in it reaches past, and what vouches for its end. */
export async function planOf(
  core: Core,
  exporter: string,
  selection: Selection,
  extent: Extent,
): Promise<Plan> {
  const chat = await readChat(core.store, selection.chat);
  const ownForks = await ownForksIn(core, chat, exporter);
  const group = isGroupChat(chat.id) ? (await readGroup(core, chat)).group : undefined;
  if (extent.whole && !group && ownForks.length === 0) return plainPlan(extent);
  const outline = new Outline(core, chat.id);
  const wish = { ...extent, exporter, group, ownForks, chosen: selection.range ?? extent };
  for (let last = await receiptAfter(core, chat.id, extent); ;) {
    const plan = (await planProof(outline, { ...wish, last })) ?? damaged();
    const affirmed = await lastAffirmation(outline, chat, plan, extent.bounds);
    if (affirmed <= last) return plan;
    last = affirmed;
  }
}

/**
 * The lines of a plan. A message is shown if it was chosen, and whatever is about a message is shown if
 * that message is. Receipts and rosters hold no words and are needed to check the rest, so they always are.
 */
export async function* select(
  core: Core,
  selection: Selection,
  plan: Plan,
  watch: Watch,
): AsyncGenerator<Selected> {
  const { first = 1, last = Infinity } = selection.range ?? {};
  const hidden = new Set(selection.withheld);
  const only = selection.only && new Set(selection.only);
  const shown = new Set<string>();
  const conduct = isGroupChat(selection.chat) ? new Conduct() : undefined;
  for await (const { position, verified } of linesOf(core, selection.chat, plan, watch)) {
    const { type, target } = verified.statement;
    const inRange =
      position >= Math.max(first, plan.from) && position <= last && (only?.has(position) ?? true);
    const wanted = (inRange && isMessage(type)) || (target !== undefined && shown.has(target));
    const show = !plan.early.has(position) && (WORDLESS.includes(type) || (wanted && !hidden.has(position)));
    // What came later may show that a statement which was admitted in good faith was not its signer's to make.
    const isVoid = await conduct?.judge(show ? verified : { ...verified, content: ABSENT });
    if (show && !isVoid) shown.add(verified.id);
    yield { position, verified, withheld: !shown.has(verified.id) || verified.content.kind === 'absent' };
  }
}

async function* linesOf(
  core: Core,
  chat: string,
  plan: Plan,
  watch: Watch,
): AsyncGenerator<Omit<Selected, 'withheld'>> {
  let next = plan.first;
  for await (const { position, verified } of scanChat(core, chat, plan.first, plan.last, watch.signal)) {
    if (position !== next++ || !verified) damaged();
    for (const at of plan.pulled.get(position) ?? [])
      yield { position: at, verified: (await inspectSpan(core, chat, at, at))[0]?.verified ?? damaged() };
    if (!plan.skipped.has(position)) yield { position, verified };
    watch.onProgress?.((position - plan.first + 1) / (plan.last - plan.first + 1));
  }
  if (next <= plan.last) damaged();
}

async function ownForksIn(core: Core, { id, forks = [] }: Chat, user: string): Promise<[string, string][]> {
  if (!forks.some(({ chain }) => chain.startsWith(user))) return [];
  const pairs: [string, string][] = [];
  for await (const { row, verified } of scanChat(core, id, 1, MAX_NUMBER)) {
    if (!row?.rival || row.from !== user || verified?.dispute) continue;
    const [rival] = await inspect(core, [await findEntry(core.store, row.rival)].filter(Boolean));
    if (!rival?.verified?.dispute) pairs.push([row.rival, row.id]);
  }
  return pairs;
}

/** Without the affirmation that came later, a line would read as disputed. */
async function lastAffirmation(outline: Outline, chat: Chat, plan: Plan, bounds: Span): Promise<number> {
  for (const at of (chat.affirmations ?? [])
    .filter((each) => each > plan.last && each <= bounds.last)
    .reverse()) {
    const target = await outline.find((await outline.at(at))?.statement.target ?? '');
    for (let position = plan.first; target && position <= Math.min(plan.last, target.position); position++) {
      const { statement } = (await outline.at(position)) ?? {};
      if (
        statement &&
        chainOf(statement) === chainOf(target.statement) &&
        statement.key === target.statement.key
      )
        return at;
    }
  }
  return 0;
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
