import { isMessage } from '../messages/body.ts';
import { readChat, type Chat } from './chats.ts';
import type { Core } from './Core.ts';
import { inspect, type Entry } from './inspection.ts';

/** Messages that were once stored here and no longer are. */
export interface Gap {
  /** The position of the first. */
  position: number;
  missing: number;
}

export type TimelineItem = Entry | Gap;

/** A run of a chat's positions. Each is a message or a failed row, lies in a gap, or is bookkeeping and left out. */
export interface Page {
  first: number;
  last: number;
  items: TimelineItem[];
}

export const PAGE_SIZE = 50;

/** The page that ends just before a position, or the newest one. */
export async function readBefore(core: Core, chat: string, before?: number): Promise<Page> {
  const last = before === undefined ? (await readChat(core.store, chat)).length : before - 1;
  const query = { index: 'place', from: [chat, 1], to: [chat, last], reverse: true, limit: PAGE_SIZE };
  const entries = await inspect(core, (await core.store.list('entries', query)).reverse());
  const first = entries.length < PAGE_SIZE ? 1 : Math.ceil(entries[0]?.position ?? 1);
  const page = await pageOf(core, chat, { first, last }, entries);
  return page.items.length === 0 && first > 1 ? { ...(await readBefore(core, chat, first)), last } : page;
}

/** The page that starts just after a position. It is empty at the chat's end. */
export async function readAfter(core: Core, chat: string, after: number): Promise<Page> {
  const { length } = await readChat(core.store, chat);
  const query = { index: 'place', from: [chat, after + 1], to: [chat, length], limit: PAGE_SIZE };
  const entries = await inspect(core, await core.store.list('entries', query));
  const last =
    entries.length < PAGE_SIZE ? Math.max(length, after) : Math.floor(entries.at(-1)?.position ?? 0);
  return pageOf(core, chat, { first: after + 1, last }, entries);
}

/** The pages on both sides of a position. */
export async function readAround(core: Core, chat: string, position: number): Promise<Page> {
  const [before, after] = await Promise.all([
    readBefore(core, chat, position),
    readAfter(core, chat, position - 1),
  ]);
  return { first: before.first, last: after.last, items: [...before.items, ...after.items] };
}

/** What a conversation list shows of a chat. */
export async function readLatest(core: Core, chat: Chat): Promise<TimelineItem | undefined> {
  const position = Math.max(0, ...Object.values(chat.spoke));
  if (position === 0) return undefined;
  return (await readSpan(core, chat.id, position, position))[0] ?? { position, missing: 1 };
}

async function pageOf(core: Core, chat: string, span: Omit<Page, 'items'>, entries: Entry[]): Promise<Page> {
  const items: TimelineItem[] = [];
  const unlinked = entries.find(({ verdict }) => verdict.findings.some(({ code }) => code === 'gap'));
  // Positions are not signed. If they were renumbered to hide a removal, only the chain still shows it.
  const hidden = unlinked && !(await showsDamage(core, chat, unlinked.position)) ? unlinked : undefined;
  let next = span.first;
  for (const entry of entries) {
    const missing = Math.floor(entry.position) - next;
    if (missing > 0) items.push({ position: next, missing });
    else if (entry === hidden) items.push({ position: entry.position, missing: 1 });
    if (!entry.verified || isMessage(entry.verified.statement.type)) items.push(entry);
    next = Math.floor(entry.position) + 1;
  }
  if (next <= span.last) items.push({ position: next, missing: span.last - next + 1 });
  return { ...span, items };
}

/** Whether a hole or a failed row before this position accounts for a broken link. */
async function showsDamage(core: Core, chat: string, position: number): Promise<boolean> {
  for (let last = position - 1; last >= 1; last -= PAGE_SIZE) {
    const first = Math.max(1, last - PAGE_SIZE + 1);
    const entries = await readSpan(core, chat, first, last);
    if (entries.filter(({ verified }) => verified).length <= last - first) return true;
  }
  return false;
}

export async function readSpan(core: Core, chat: string, first: number, last: number): Promise<Entry[]> {
  return inspect(
    core,
    await core.store.list('entries', { index: 'place', from: [chat, first], to: [chat, last] }),
  );
}
