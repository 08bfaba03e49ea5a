import type { Core } from '../../core/stored/Core.ts';
import { readStamp, StoredStamp, type NotedStamp } from '../../core/stored/stamps.ts';
import { fromBase64 } from '../../crypto/bytes.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { expected } from '../../error.ts';
import { leavesIn, MAX_LEAVES, MAX_TOKEN_BYTES, parseStampRecord, type Stamp } from '../../messages/stamp.ts';
import { wellFormed } from '../../storage/schema.ts';
import type { Given } from '../Examination.ts';
import { together } from '../knowledge.ts';
import { readToken, type Token } from './token.ts';

/** Of the stamps that a backup or another device brings, those that hold and add to what is here. */
export async function newStampsAmong(
  core: Core,
  chat: string,
  brought: readonly unknown[],
): Promise<NotedStamp[]> {
  const given = { ...together(), at: new Date() };
  const found: NotedStamp[] = [];
  for (const stamp of brought.flatMap((each) => wellFormed(StoredStamp, each) ?? [])) {
    const here = await readStamp(core, chat, await sha256(stamp.record));
    if (here && (here.token !== undefined || stamp.token === undefined)) continue;
    if ((await prevOf(stamp)) === undefined) continue;
    const token = await tokenOf(stamp, given);
    if (token) found.push({ ...stamp, hint: await hintOf(token) });
    else if (stamp.token === undefined) found.push(stamp);
  }
  return found;
}

/** The stamp before it, or null. Nothing unless its record is well formed and names its list. */
export async function prevOf({ record, list }: Stamp): Promise<string | null | undefined> {
  try {
    const { prev, list: hash } = parseStampRecord(record);
    const leaves = leavesIn(list);
    const wellListed = leaves.length <= MAX_LEAVES && leaves.every((leaf) => /^[0-9a-f]{64}$/.test(leaf));
    return wellListed && hash === (await sha256(list)) ? prev : undefined;
  } catch (error) {
    expected(error);
    return undefined;
  }
}

export async function tokenOf(
  { record, token }: Stamp,
  given: Given,
  parties?: ReadonlySet<string>,
): Promise<Token | undefined> {
  const der = token === undefined ? undefined : decoded(token);
  return der && der.length <= MAX_TOKEN_BYTES
    ? readToken(der, await sha256(record), given, parties)
    : undefined;
}

export async function hintOf({ certificate, time }: Token): Promise<NotedStamp['hint']> {
  return { by: await sha256(certificate), time };
}

function decoded(base64: string): ReturnType<typeof fromBase64> | undefined {
  try {
    return fromBase64(base64);
  } catch {
    return undefined;
  }
}
