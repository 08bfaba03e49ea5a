import { isGroupChat, membersOf } from '../../messages/chain.ts';
import { Group } from '../../rules/Group.ts';
import { spansOf, type Span } from '../../rules/membership.ts';
import { MAX_NUMBER } from '../../storage/Store.ts';
import { readChat, type Chat } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import { inspectSpan } from './inspection.ts';

/** The positions of a chat that one user may see: in a group, from each joining to each leaving. */
export interface View {
  chat: string;
  spans: readonly Span[];
}

export function wholeChat(chat: string): View {
  return { chat, spans: [{ first: 1, last: MAX_NUMBER }] };
}

/** The summary only says where the rosters are, and each is verified as it is read. `damaged` is about the last. */
export async function readGroup(core: Core, chat: Chat): Promise<{ group: Group; damaged: boolean }> {
  const found = await Promise.all(
    chat.rosters.map(async (position) => (await inspectSpan(core, chat.id, position, position))[0]),
  );
  const group = new Group();
  for (const entry of found)
    if (entry?.verified) group.add(entry.verified, { ...entry.row, position: entry.position });
  return { group, damaged: found.length > 0 && !found.at(-1)?.verified };
}

export async function viewOf(core: Core, chat: string, user: string): Promise<View> {
  if (!isGroupChat(chat)) return membersOf(chat).includes(user) ? wholeChat(chat) : { chat, spans: [] };
  return {
    chat,
    spans: spansOf((await readGroup(core, await readChat(core.store, chat))).group, user, MAX_NUMBER),
  };
}

export function sees({ spans }: Pick<View, 'spans'>, position: number): boolean {
  return spans.some(({ first, last }) => position >= first && position <= last);
}

/** Everyone who is or was in a chat. */
export async function everyoneIn(core: Core, chat: string): Promise<string[]> {
  if (!isGroupChat(chat)) return membersOf(chat);
  return (await readGroup(core, await readChat(core.store, chat))).group.everyone;
}
