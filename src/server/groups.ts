import { CountersignError } from '../error.ts';
import { rosterOf } from '../messages/body.ts';
import { isGroupChat, membersOf } from '../messages/chain.ts';
import { isMember, type SignedRoster } from '../messages/roster.ts';
import { MAX_POSITION, readChat, type Chat } from './chats.ts';
import type { Core } from './Core.ts';
import { inspectSpan } from './inspection.ts';

export interface Span {
  first: number;
  last: number;
}

/** The positions of a chat that one user may see: in a group, from each joining to each leaving. */
export interface View {
  chat: string;
  spans: readonly Span[];
}

export type PlacedRoster = SignedRoster & { position: number };

/** The summary only says where the rosters are. Each is verified as it is read. */
export async function readRosters(core: Core, chat: Chat): Promise<PlacedRoster[]> {
  return (await Promise.all(chat.rosters.map((position) => rosterAt(core, chat.id, position)))).flatMap(
    (each) => each ?? [],
  );
}

/** Nothing for a group that has not been founded. */
export async function rosterInForce(core: Core, chat: Chat): Promise<SignedRoster | undefined> {
  const position = chat.rosters.at(-1);
  const roster = position === undefined ? undefined : await rosterAt(core, chat.id, position);
  if (roster || position === undefined) return roster;
  throw new CountersignError(
    'storage-damaged',
    'This group’s roster is missing or damaged. Restore a backup to mend it.',
  );
}

export function spansOf(rosters: readonly PlacedRoster[], user: string): Span[] {
  const spans: Span[] = [];
  for (const { position, roster } of rosters) {
    const open = spans.find(({ last }) => last === MAX_POSITION);
    if (isMember(roster, user) && !open) spans.push({ first: position, last: MAX_POSITION });
    if (!isMember(roster, user) && open) open.last = position;
  }
  return spans;
}

export async function viewOf(core: Core, chat: string, user: string): Promise<View> {
  if (isGroupChat(chat))
    return { chat, spans: spansOf(await readRosters(core, await readChat(core.store, chat)), user) };
  return { chat, spans: membersOf(chat).includes(user) ? [{ first: 1, last: MAX_POSITION }] : [] };
}

export function sees({ spans }: Pick<View, 'spans'>, position: number): boolean {
  return spans.some(({ first, last }) => position >= first && position <= last);
}

/** Everyone who is or was in a chat. */
export async function everyoneIn(core: Core, chat: string): Promise<string[]> {
  if (!isGroupChat(chat)) return membersOf(chat);
  const rosters = await readRosters(core, await readChat(core.store, chat));
  return [...new Set(rosters.flatMap(({ roster }) => roster.members.map(({ id }) => id)))];
}

async function rosterAt(core: Core, chat: string, position: number): Promise<PlacedRoster | undefined> {
  const verified = (await inspectSpan(core, chat, position, position))[0]?.verified;
  const roster = rosterOf(verified?.content);
  return verified && roster && { id: verified.id, position, roster };
}
