import type { Identity } from '../../../server/app/vocabulary.ts';

/** Changes whenever a key record arrives, which can begin a dispute in any chat without touching it. */
export function keyNews(users: readonly Identity[]): string {
  return users
    .flatMap(({ id, keyring }) => (keyring?.signed.length ? `${id}/${keyring.allSigned.length}` : []))
    .join();
}
