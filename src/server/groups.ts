import { isGroupChat, membersOf } from '../messages/chain.ts';
import { Group } from '../messages/Group.ts';
import { isMember } from '../messages/roster.ts';
import { MAX_NUMBER } from '../storage/Store.ts';
import { readChat, type Chat } from './chats.ts';
import type { Core } from './Core.ts';
import { inspectSpan, wasDisowned } from './inspection.ts';

export interface Span {
  first: number;
  last: number;
}

/** The positions of a chat that one user may see: in a group, from each joining to each leaving. */
export interface View {
  chat: string;
  spans: readonly Span[];
}

/** The summary only says where the rosters are, and each is verified as it is read. `damaged` is about the last. */
export async function readGroup(core: Core, chat: Chat): Promise<{ group: Group; damaged: boolean }> {
  const found = await Promise.all(
    chat.rosters.map(async (position) => (await inspectSpan(core, chat.id, position, position))[0]),
  );
  const group = new Group();
  for (const entry of found) if (entry?.verified) group.add(entry.verified, entry.position);
  // No backup mends what its signer has disowned. The group goes on from the roster before.
  const standing = found.filter((entry) => !entry || !wasDisowned(entry));
  return { group, damaged: standing.length > 0 && !standing.at(-1)?.verified };
}

export function spansOf({ events }: Group, user: string): Span[] {
  const spans: Span[] = [];
  for (const { position, roster } of events) {
    const open = spans.find(({ last }) => last === MAX_NUMBER);
    if (isMember(roster, user) && !open) spans.push({ first: position, last: MAX_NUMBER });
    if (!isMember(roster, user) && open) open.last = position;
  }
  return spans;
}

export async function viewOf(core: Core, chat: string, user: string): Promise<View> {
  if (!isGroupChat(chat))
    return { chat, spans: membersOf(chat).includes(user) ? [{ first: 1, last: MAX_NUMBER }] : [] };
  return { chat, spans: spansOf((await readGroup(core, await readChat(core.store, chat))).group, user) };
}

export function sees({ spans }: Pick<View, 'spans'>, position: number): boolean {
  return spans.some(({ first, last }) => position >= first && position <= last);
}

/** Everyone who is or was in a chat. */
export async function everyoneIn(core: Core, chat: string): Promise<string[]> {
  if (!isGroupChat(chat)) return membersOf(chat);
  const { events } = (await readGroup(core, await readChat(core.store, chat))).group;
  return [
    ...new Set(events.flatMap(({ roster }) => [...roster.members, ...roster.removed].map(({ id }) => id))),
  ];
}
