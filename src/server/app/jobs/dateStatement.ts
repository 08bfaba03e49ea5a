import { everyoneIn } from '../../../core/reading/groups.ts';
import type { Core } from '../../../core/stored/Core.ts';
import { readNotedStamps, type NotedStamp } from '../../../core/stored/stamps.ts';
import { sameBytes } from '../../../crypto/bytes.ts';
import { sha256 } from '../../../crypto/sha256.ts';
import { knowledgeOf } from '../../../documents/certificates/certificateStore.ts';
import { prevOf, tokenOf } from '../../../documents/cms/checkStamps.ts';
import type { Token } from '../../../documents/cms/token.ts';
import { leafOf } from '../../../messages/stamp.ts';
import type { Envelope } from '../../../messages/statement.ts';
import { byWorth, counts } from '../../../rules/dating.ts';

export interface Witnessed extends Pick<Token, 'witness' | 'time'> {
  /** Why it does not count, where confirming the witness would not help. */
  obstacle?: string | undefined;
}

/** The best token that dates a statement with its signature, by what this user trusts. */
export async function dateStatement(
  core: Core,
  user: string,
  chat: string,
  signed: Pick<Envelope, 'statement' | 'signature'>,
): Promise<Witnessed | undefined> {
  const [users, people] = await Promise.all([core.directory.all(), everyoneIn(core, chat)]);
  const keys = users.flatMap(({ id, keyring }) => (people.includes(id) && keyring?.allKeys) || []);
  const parties = new Set(keys.map(({ fingerprint }) => fingerprint));
  const me = users.find(({ id }) => id === user);
  const given = { ...(await knowledgeOf(core, me)), at: new Date() };
  const check = async (stamps: readonly NotedStamp[]): Promise<Token[]> =>
    (await Promise.all(stamps.map((stamp) => tokenOf(stamp, given, parties)))).filter((token) => !!token);

  const tokens: Token[] = [];
  for (const stamps of byCertificate(
    await leadingTo(await readNotedStamps(core, chat), await leafOf(signed)),
  )) {
    // One certificate's tokens count alike, unless some are dated outside its validity.
    const ends = await check(stamps.filter((_, index) => index === 0 || index === stamps.length - 1));
    const alike = ends.length === Math.min(2, stamps.length) && counts(ends[0]) >= counts(ends.at(-1));
    tokens.push(...(alike ? ends : await check(stamps)));
  }
  const [best] = tokens.sort(byWorth);
  if (!best) return undefined;
  const { witness, time, certificate } = best;
  const futile =
    parties.has(witness.fingerprint) || given.anchors.some((each) => sameBytes(each, certificate));
  return { witness, time, obstacle: futile ? witness.doubt : undefined };
}

/** The stamps that list a leaf, and those that follow one. */
async function leadingTo(stamps: readonly NotedStamp[], leaf: string): Promise<Set<NotedStamp>> {
  const found = new Set<NotedStamp>();
  const after = new Map<string | null, NotedStamp[]>();
  for (const stamp of stamps) {
    const prev = await prevOf(stamp);
    if (prev === undefined) continue;
    after.set(prev, [...(after.get(prev) ?? []), stamp]);
    if (stamp.list.includes(leaf)) found.add(stamp);
  }
  for (const { record } of found) for (const next of after.get(await sha256(record)) ?? []) found.add(next);
  return found;
}

/** The earliest of each first. */
function byCertificate(stamps: Iterable<NotedStamp>): NotedStamp[][] {
  const groups = new Map<string, NotedStamp[]>();
  for (const stamp of [...stamps].filter(({ token }) => token !== undefined)) {
    const key = stamp.hint?.by ?? stamp.record;
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(stamp);
  }
  const timeOf = ({ hint }: NotedStamp): number => Date.parse(hint?.time ?? '');
  return [...groups.values()].map((group) => group.sort((a, b) => timeOf(a) - timeOf(b)));
}
