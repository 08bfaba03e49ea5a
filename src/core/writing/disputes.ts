import type { SigningKey } from '../../crypto/keys.ts';
import { expected } from '../../error.ts';
import { chainOf, chatOf } from '../../messages/chain.ts';
import type { Party } from '../../messages/statement.ts';
import { standingOf } from '../../rules/standing.ts';
import type { Turn } from '../admission/submission.ts';
import { inspect, type Entry } from '../reading/inspection.ts';
import { allChats, readChat } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import type { Identity } from '../stored/Directory.ts';
import { findEntry } from '../stored/entries.ts';
import { storedHistory } from '../stored/storedHistory.ts';
import { deliver, signed, type Route } from './sending.ts';

/** Someone who signed two statements for one place in a chain. */
export interface TwoHistories {
  signer: Party;
  entries: [Entry, Entry];
}

/** One for each such user. The summary only says where to look, and both statements are verified. */
export async function readForks(core: Core, chat: string): Promise<TwoHistories[]> {
  const found = new Map<string, TwoHistories>();
  for (const { chain, ids } of (await readChat(core.store, chat)).forks ?? []) {
    const [user = ''] = chain.split('/');
    const [a, b] = found.has(user) ? [] : await entriesOf(core, ids);
    const [first, second] = [a?.verified?.statement, b?.verified?.statement];
    if (
      a &&
      b &&
      first &&
      second &&
      ids[0] !== ids[1] &&
      chainOf(first) === chainOf(second) &&
      first.seq === second.seq
    )
      found.set(user, { signer: first.from, entries: [a, b] });
  }
  return [...found.values()];
}

/** For each chain of a user's that ends in statements they have disowned, the last of those. */
export async function readOwnDisputes(core: Core, route: Route): Promise<Entry[]> {
  const { heads } = await readChat(core.store, chatOf(route));
  const own = Object.entries(heads).flatMap(([chain, { id }]) => (chain.startsWith(route.from.id) ? id : []));
  return (await entriesOf(core, own)).filter(({ verified }) => verified?.dispute);
}

/** All that standing by a statement would cover and is disputed now, oldest first. */
export async function readDisputedUpTo(core: Core, id: string): Promise<Entry[]> {
  const disputed: Entry[] = [];
  for (let next: string | null = id; next;) {
    const [entry]: Entry[] = await entriesOf(core, [next]);
    if (!entry?.verified?.dispute) break;
    disputed.push(entry);
    next = entry.verified.statement.prev;
  }
  return disputed.reverse();
}

/** Signs, with the user's current key, that they stand by one of their statements and all before it in its chain. */
export function standBy(core: Core, route: Route, id: string): Promise<string> {
  return deliver(core, route, () => ({ type: 'affirm', target: id, fields: {} }));
}

/** Stages that for each chain of this device's that the user's keys, as the turn has them, would put in dispute. */
export async function standByAllWrittenHere(turn: Turn, user: Identity, key: SigningKey): Promise<void> {
  const { core, users, staging, admission } = turn;
  const chain = chainOf({ from: user, device: await core.device() });
  for (const chat of await allChats(core.store)) {
    const id = (await readChat(core.store, chat)).heads[chain]?.id ?? '';
    const statement = id ? await staging.statement(id) : undefined;
    if (!statement || !user.keyring) continue;
    const { dispute } = await standingOf(storedHistory(core, users, chat), { id, statement }, user.keyring);
    if (!dispute) continue;
    // Nothing can be signed in a group that the user has left.
    await signed(turn, statement, { type: 'affirm', target: id, fields: {} }, key)
      .then((envelope) => admission.admit(envelope))
      .catch(expected);
  }
}

async function entriesOf(core: Core, ids: readonly string[]): Promise<Entry[]> {
  const rows = await Promise.all(ids.map((id) => findEntry(core.store, id)));
  return inspect(core, rows.filter(Boolean));
}
