import { isGroupChat, membersOf } from '../../messages/chain.ts';
import { Group } from '../../rules/Group.ts';
import { spansOf, type Span } from '../../rules/membership.ts';
import { UserRow, wellFormed } from '../../storage/schema.ts';
import { MAX_NUMBER } from '../../storage/Store.ts';
import { readChat, type Chat } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import { positionOf } from '../stored/entries.ts';
import { inspectSpan } from './inspection.ts';

/** The positions of a chat that one user may see: in a group, from each joining to each leaving, less what they deleted. */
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
  if (!isGroupChat(chat) && !membersOf(chat).includes(user)) return { chat, spans: [] };
  const group = isGroupChat(chat) && (await readGroup(core, await readChat(core.store, chat))).group;
  const view = group ? { chat, spans: spansOf(group, user, MAX_NUMBER) } : wholeChat(chat);
  return past(view, await deletedUpTo(core, chat, user));
}

/** The last position that a user has deleted, or 0. It is kept as an id, because a restore may number a chat anew. */
export async function deletedUpTo({ store }: Core, chat: string, user: string): Promise<number> {
  return positionOf(store, wellFormed(UserRow, await store.get('users', user))?.deleted?.[chat]);
}

export function past({ chat, spans }: View, position: number): View {
  const rest = spans.filter(({ last }) => last > position);
  return { chat, spans: rest.map((span) => ({ ...span, first: Math.max(span.first, position + 1) })) };
}

export function sees({ spans }: Pick<View, 'spans'>, position: number): boolean {
  return spans.some(({ first, last }) => position >= first && position <= last);
}

/** Everyone who is or was in a chat. */
export async function everyoneIn(core: Core, chat: string): Promise<string[]> {
  if (!isGroupChat(chat)) return membersOf(chat);
  return (await readGroup(core, await readChat(core.store, chat))).group.everyone;
}
