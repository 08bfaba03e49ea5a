import type { Identity } from '../../../server/app/vocabulary.ts';

/** By fingerprint, whose key it is or once was. A key that the user has compared is its owner's, whoever else claims it. */
export function holdersAmong(users: readonly Identity[], me: Identity): Record<string, string> {
  const claimed = users.flatMap(({ name, keyring }) =>
    (keyring?.allKeys ?? []).map(({ fingerprint }) => [fingerprint, name] as const),
  );
  const certain = users.flatMap(({ id, name }) =>
    [id, me.verified[id] ?? id].map((key) => [key, name] as const),
  );
  return Object.fromEntries([...claimed, ...certain]);
}
