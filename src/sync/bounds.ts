import { isGroupChat } from '../messages/chain.ts';
import type { Group } from '../messages/Group.ts';
import type { Chat } from '../server/chats.ts';
import type { Core } from '../server/Core.ts';
import type { Reach } from '../server/deliveries.ts';
import { readGroup } from '../server/groups.ts';
import { stintInTurn, stintsOf, type Stint } from '../server/stints.ts';

/** The statements of a chat that may go to someone now: those past `floor`, up to `ceiling`. */
export interface Bounds {
  floor: Reach;
  ceiling: Reach;
  /** What they are told has been stored here. */
  reach: Reach;
  /** Which of their stints this is, and whether a later one waits for it. */
  stint: number;
  behind: boolean;
  group?: Group;
}

/** Nothing if the two were never in the chat together. */
export async function boundsOf(
  core: Core,
  chat: Chat,
  { me, peer }: { me: string; peer: string },
  confirmed: Reach,
): Promise<Bounds | undefined> {
  const everything = Object.fromEntries(Object.entries(chat.heads).map(([chain, { seq }]) => [chain, seq]));
  const group = isGroupChat(chat.id) ? (await readGroup(core, chat)).group : undefined;
  const stints: Stint[] = group ? await stintsOf(core, group, me, peer) : [{ floor: {} }];
  const stint = stintInTurn(stints, confirmed);
  if (!stint) return undefined;
  return {
    group,
    floor: stint.floor,
    ceiling: stint.end?.ceiling ?? everything,
    // A member tells nothing of later times to someone who is out. Whoever is out may have to confirm a removal that
    // crossed with their own leaving.
    reach: (group?.has(me) ? stints.at(-1)?.end?.ceiling : undefined) ?? everything,
    stint: stints.indexOf(stint),
    behind: stint !== stints.at(-1),
  };
}
