import { chainOf, isGroupChat, linksOf } from '../messages/chain.ts';
import type { Group, GroupEvent } from '../messages/Group.ts';
import { isMember } from '../messages/roster.ts';
import { parseStatement } from '../messages/statement.ts';
import type { Chat } from '../server/chats.ts';
import type { Core } from '../server/Core.ts';
import { furthest, type Reach } from '../server/deliveries.ts';
import { findEntry } from '../server/entries.ts';
import { readGroup } from '../server/groups.ts';

/** The statements of a chat that two people share: those past `floor`, up to `ceiling`. */
export interface Bounds {
  floor: Reach;
  ceiling: Reach;
  group?: Group;
}

/** In a group that is from the other's joining until either's leaving, by what those statements had seen. */
export async function boundsOf(
  core: Core,
  chat: Chat,
  me: string,
  peer: string,
): Promise<Bounds | undefined> {
  const everything = Object.fromEntries(Object.entries(chat.heads).map(([chain, { seq }]) => [chain, seq]));
  if (!isGroupChat(chat.id)) return { floor: {}, ceiling: everything };
  const { group } = await readGroup(core, chat);
  const { events } = group;
  const together = events.findLastIndex(({ roster }) => isMember(roster, me) && isMember(roster, peer));
  if (together < 0) return undefined;
  const joining = events
    .slice(0, together + 1)
    .findLast(({ id }) => group.rosters.get(id)?.added.includes(peer));
  const parting = events[together + 1];
  return {
    group,
    floor: joining ? await seenBy(core, joining) : {},
    ceiling: parting
      ? furthest(await seenBy(core, parting), { [chainOf(parting.statement)]: parting.statement.seq })
      : everything,
  };
}

async function seenBy({ store }: Core, { statement }: GroupEvent): Promise<Reach> {
  const rows = await Promise.all(linksOf(statement).map((id) => findEntry(store, id)));
  const seen = rows.flatMap((row) => (row ? parseStatement(row.statement) : []));
  return furthest(...seen.map((each) => ({ [chainOf(each)]: each.seq })));
}
