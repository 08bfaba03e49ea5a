import { chainOf, furthest, type Head, type Reach } from '../messages/chain.ts';
import type { Group } from '../rules/Group.ts';
import { fairShare } from '../rules/links.ts';
import { ALWAYS, stintInTurn, stintsOf, wasFor, type Stint } from '../rules/membership.ts';
import type { Chat } from '../server/chats.ts';
import type { Core } from '../server/Core.ts';
import { storedHistory } from '../server/storedHistory.ts';

/** Anyone can start any number of chains, and every packet has to fit a frame. */
const REACH = { each: 200, all: 3000 };

/** The statements of a chat that may go to someone now: those past `floor`, up to `ceiling`. */
export interface Bounds {
  me: string;
  peer: string;
  floor: Reach;
  ceiling: Reach;
  /** What they are told has been stored here. */
  reach: Reach;
  /** All the times that the two were in the chat together, which of them this is, and whether a later one waits for it. */
  stints: Stint[];
  stint: number;
  behind: boolean;
  group?: Group;
  /** Leavings that crossed with their joining. Whoever left does not know of them, so the others have to tell them. */
  unaware: Reach;
}

/** Nothing if the two were never in the chat together. */
export async function boundsOf(
  core: Core,
  chat: Chat,
  group: Group | undefined,
  { me, peer }: { me: string; peer: string },
  confirmed: Reach,
): Promise<Bounds | undefined> {
  const heads = Object.entries(chat.heads);
  const stints = group ? await stintsOf(storedHistory(core, undefined, chat.id), group, me, peer) : ALWAYS;
  const stint = stintInTurn(stints, confirmed);
  if (!stint) return undefined;
  const crossed = stint.end ? [] : (group?.leavings.filter((each) => !wasFor(peer, each, group)) ?? []);
  const own = reachOf(fairShare(heads, REACH));
  // Whoever is out themselves may have to confirm a removal that crossed with their own leaving.
  const parted = group?.has(me) ? stints.at(-1)?.end?.ceiling : undefined;
  const shared = Object.entries(own).flatMap(([chain, seq]) =>
    confirmed[chain] ? [[chain, Math.min(seq, confirmed[chain])] as const] : [],
  );
  return {
    ...{ me, peer, group, stints },
    unaware: furthest(...crossed.map(({ statement }) => ({ [chainOf(statement)]: statement.seq }))),
    floor: stint.floor,
    ceiling: stint.end?.ceiling ?? reachOf(heads),
    // A member tells nothing of later times to someone who is out, beyond confirming what that one has too.
    reach: parted ? furthest(parted, Object.fromEntries(shared)) : own,
    stint: stints.indexOf(stint),
    behind: stint !== stints.at(-1),
  };
}

function reachOf(heads: readonly (readonly [string, Head])[]): Reach {
  return Object.fromEntries(heads.map(([chain, { seq }]) => [chain, seq]));
}
