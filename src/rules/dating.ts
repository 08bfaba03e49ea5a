import type { Keyring } from '../messages/Keyring.ts';

/** A witness's word that something existed by `time`, in ISO 8601. */
export interface Dating {
  time: string;
  witness: { trustedThrough?: string | undefined };
}

export interface DatedStamp<T> {
  id: string;
  prev: string | null;
  /** Its own, if that holds. */
  token?: T | undefined;
}

export const counts = (dating: Dating | undefined): boolean => dating?.witness.trustedThrough !== undefined;

/** Sorts a trusted witness before any other, and then the earliest first. */
export function byWorth(one: Dating, other: Dating): number {
  return (
    Number(counts(other)) - Number(counts(one)) ||
    (one.time < other.time ? -1 : Number(one.time > other.time))
  );
}

/** By a stamp's id, the best token over it or over a stamp that leads to it. */
export function dateStamps<T extends Dating>(stamps: readonly DatedStamp<T>[]): Map<string, T> {
  const before = new Map(stamps.map(({ id, prev }) => [id, prev]));
  const dated = new Map<string, T>();
  const tokens = stamps.flatMap(({ id, token }) => (token ? { id, token } : []));
  for (const { id, token } of tokens.sort((a, b) => byWorth(a.token, b.token)))
    for (let at: string | null | undefined = id; at && before.has(at) && !dated.has(at); at = before.get(at))
      dated.set(at, token);
  return dated;
}

/** When a key was first given up, by its owner's own clock. */
export function retirementOf(keyring: Keyring, key: string): string | undefined {
  return keyring.rivalSince(key) ?? keyring.recordsOf(key)[0]?.time;
}
