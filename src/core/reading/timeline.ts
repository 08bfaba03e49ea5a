import { claimsForward, isComposed, isMessage, type Content } from '../../messages/body.ts';
import { linksOf } from '../../messages/chain.ts';
import { hasFinding } from '../../messages/verdict.ts';
import type { ForwardCheck } from '../../rules/forward/Forwarded.ts';
import type { Span } from '../../rules/membership.ts';
import { toThread, type Thread } from '../../rules/thread.ts';
import { readChat, type Chat } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import { findEntry } from '../stored/entries.ts';
import { storedHistory } from '../stored/storedHistory.ts';
import { readAnnotations } from './annotations.ts';
import { sees, type View } from './groups.ts';
import { inspect, inspectSpan, type Entry } from './inspection.ts';

/** Messages that were once stored here and no longer are. */
export interface Gap {
  /** The position of the first. */
  position: number;
  missing: number;
}

/** It has a thread if it is verified, and `forward` if it says that it is one. */
export type ThreadedEntry = Entry & { thread?: Thread; forward?: ForwardCheck | undefined };

export type TimelineItem = ThreadedEntry | Gap;

/** A statement without a row of its own, such as a receipt. One message may follow another only through it. */
export interface Unshown {
  position: number;
  id: string;
  links: string[];
}

/** A run of a chat's positions. Each is a message or a failed row, lies in a gap, or is left out. */
export interface Page extends Span {
  items: TimelineItem[];
  unshown: Unshown[];
  /** What the statements in it are about, so that messages on other pages can be brought up to date. */
  targets: string[];
}

const PAGE_SIZE = 50;

/** The last position that the viewer may see. */
export function endOf({ spans }: View, { length }: Chat): number {
  return Math.min(length, spans.at(-1)?.last ?? 0);
}

/** The page that ends just before a position, or the newest one. Its `first` is 1 if nothing earlier can be seen. */
export async function readBefore(core: Core, view: View, before?: number): Promise<Page> {
  const { chat, spans } = view;
  const last = before === undefined ? endOf(view, await readChat(core.store, chat)) : before - 1;
  const span = spans.findLast(({ first }) => first <= last);
  if (!span) return { first: 1, last, items: [], unshown: [], targets: [] };
  const end = Math.min(last, span.last);
  const query = {
    index: 'place',
    from: [chat, span.first],
    to: [chat, end],
    reverse: true,
    limit: PAGE_SIZE,
  };
  const entries = await inspect(core, (await core.store.list('entries', query)).reverse());
  const start = entries.length < PAGE_SIZE ? span.first : Math.ceil(entries[0]?.position ?? 1);
  const page = await pageOf(core, view, { first: start, last: end }, entries);
  const first = start === spans[0]?.first ? 1 : start;
  if (page.items.length > 0 || first <= 1) return { ...page, first, last };
  const earlier = await readBefore(core, view, first);
  return { ...earlier, last, unshown: [...earlier.unshown, ...page.unshown] };
}

/** The page that starts just after a position. It is empty at the chat's end. */
export async function readAfter(core: Core, view: View, after: number): Promise<Page> {
  const { chat, spans } = view;
  const length = endOf(view, await readChat(core.store, chat));
  const span = spans.find(({ last }) => last > after);
  if (!span || after >= length) return { first: after + 1, last: after, items: [], unshown: [], targets: [] };
  const [first, end] = [Math.max(after + 1, span.first), Math.min(length, span.last)];
  const query = { index: 'place', from: [chat, first], to: [chat, end], limit: PAGE_SIZE };
  const entries = await inspect(core, await core.store.list('entries', query));
  const last = entries.length < PAGE_SIZE ? end : Math.floor(entries.at(-1)?.position ?? 0);
  const page = await pageOf(core, view, { first, last }, entries);
  if (page.items.length > 0 || last >= length) return page;
  const later = await readAfter(core, view, last);
  return {
    ...later,
    first,
    unshown: [...page.unshown, ...later.unshown],
    targets: [...page.targets, ...later.targets],
  };
}

/** The pages on both sides of a position. */
export async function readAround(core: Core, view: View, position: number): Promise<Page> {
  const at = Math.min(position, endOf(view, await readChat(core.store, view.chat)) + 1);
  const [before, after] = await Promise.all([readBefore(core, view, at), readAfter(core, view, at - 1)]);
  return {
    first: before.first,
    last: after.last,
    items: [...before.items, ...after.items],
    unshown: [...before.unshown, ...after.unshown],
    targets: [],
  };
}

/** What a conversation list shows of a chat. */
export async function readLatest(core: Core, view: View, chat: Chat): Promise<TimelineItem | undefined> {
  const position = Math.min(endOf(view, chat), Math.max(0, ...Object.values(chat.spoke)));
  if (position < (view.spans[0]?.first ?? 1)) return undefined;
  const [entry] = await inspectSpan(core, chat.id, position, position);
  return entry ? threaded(core, view, entry) : { position, missing: 1 };
}

/** The message that a statement is, or is a version of, if the viewer may see it. */
export async function findMessage(core: Core, view: View, id: string): Promise<ThreadedEntry | undefined> {
  const row = await findEntry(core.store, id);
  if (row?.chat !== view.chat || !sees(view, row.position)) return undefined;
  const [entry] = await inspect(core, [row]);
  const statement = entry?.verified?.statement;
  if (statement?.type === 'edit' && statement.target) return findMessage(core, view, statement.target);
  return entry && threaded(core, view, entry);
}

export async function threaded(core: Core, view: View, entry: Entry): Promise<ThreadedEntry> {
  const { verified } = entry;
  if (!verified) return entry;
  const annotations = isComposed(verified.statement.type)
    ? await readAnnotations(core, view, verified.id)
    : [];
  const thread = await toThread(
    storedHistory(core, undefined, view.chat),
    verified,
    annotations.flatMap((each) => each.verified ?? []),
  );
  if (!claimsForward(thread.content)) return { ...entry, thread };
  return { ...entry, thread, forward: await readForward(core, thread.content) };
}

async function readForward({ directory }: Core, content: Content): Promise<ForwardCheck | undefined> {
  const { checkForward } = await import('../../rules/forward/checkForward.ts');
  return checkForward(content, await directory.keyrings());
}

async function pageOf(core: Core, view: View, span: Span, entries: Entry[]): Promise<Page> {
  const items: (Promise<ThreadedEntry> | Gap)[] = [];
  const unshown: Unshown[] = [];
  const unlinked = entries.find(({ verdict }) => hasFinding(verdict, 'gap'));
  // Positions are not signed. If they were renumbered to hide a removal, only the chain still shows it.
  const hidden = unlinked && !(await showsDamage(core, view.chat, unlinked.position)) ? unlinked : undefined;
  let next = span.first;
  for (const entry of entries) {
    const missing = Math.floor(entry.position) - next;
    if (missing > 0) items.push({ position: next, missing });
    else if (entry === hidden) items.push({ position: entry.position, missing: 1 });
    const placeholder = (entry.row?.early ?? entry.row?.held) && entry.verified?.content.kind === 'absent';
    if (!entry.verified || (isMessage(entry.verified.statement.type) && !placeholder))
      items.push(threaded(core, view, entry));
    else
      unshown.push({
        position: entry.position,
        id: entry.verified.id,
        links: linksOf(entry.verified.statement),
      });
    next = Math.floor(entry.position) + 1;
  }
  if (next <= span.last) items.push({ position: next, missing: span.last - next + 1 });
  const targets = entries.flatMap(({ verified }) => verified?.statement.target ?? []);
  return { ...span, items: await Promise.all(items.map(async (item) => item)), unshown, targets };
}

/** Whether a hole or a failed row before this position accounts for a broken link. */
async function showsDamage(core: Core, chat: string, position: number): Promise<boolean> {
  for (let last = position - 1; last >= 1; last -= PAGE_SIZE) {
    const first = Math.max(1, last - PAGE_SIZE + 1);
    const entries = await inspectSpan(core, chat, first, last);
    if (entries.filter(({ verified }) => verified).length <= last - first) return true;
  }
  return false;
}
