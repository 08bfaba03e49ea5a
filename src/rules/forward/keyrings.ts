import { importPublicKey } from '../../crypto/keys.ts';
import { Keyring } from '../../messages/Keyring.ts';
import type { Forward } from './format.ts';

export function readHistories({ histories }: Forward): Promise<Keyring[]> {
  return Promise.all(
    histories.map(async ({ user, keys, records }) =>
      Keyring.read(user, await Promise.all(keys.map(importPublicKey)), records),
    ),
  );
}

/**
 * One keyring for each user in a forward, with what the reader knows of them. The reader's history stays the main one
 * unless the forward continues it, so leaving a revocation out or going round it gains nothing.
 */
export function withKnown(carried: readonly Keyring[], known: readonly Keyring[]): Keyring[] {
  return [...new Set(carried.map(({ user }) => user))].map((user) => {
    const ours = known.filter((each) => each.user === user).flatMap((each) => [each, ...each.rivals]);
    const all = [...ours, ...carried.filter((each) => each.user === user)];
    const main = all.reduce((best, each) => (each.continues(best) ? each : best));
    const joined = main.narrowedTo([]);
    joined.rivals.push(...all.filter((each) => !main.continues(each)));
    return joined;
  });
}

/** A keyring as a forward holds it, with only the rival histories that these keys need. */
export function historiesFor(keyring: Keyring, fingerprints: readonly string[]): Forward['histories'] {
  return [keyring, ...keyring.narrowedTo(fingerprints).rivals].map(({ user, keys, signed }) => ({
    user,
    keys: keys.map(({ pem }) => pem),
    records: signed,
  }));
}
