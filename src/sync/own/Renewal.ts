import { secretsOf, updateRelaySecrets } from '../../core/identity/relaySecrets.ts';
import type { Post } from '../Post.ts';
import type { Line } from '../relays/Line.ts';
import { Alarm } from '../time/Alarm.ts';
import { ownCard } from './ownCard.ts';
import { expiriesOf, renewalOf, without } from './sealingKeys.ts';

/** Timers stand still while a computer sleeps, so it looks at least this often. */
const LOOK_MS = 3_600_000;
const LOOK_SOON_MS = 60_000;

/**
 * Makes a new sealing key each day, and deletes the old ones. Both need the user's own relay: a new key is of no use until
 * that has it, and an old one is needed until the mailbox has been emptied.
 */
export class Renewal {
  readonly #post: Post;
  readonly #home: Line;
  readonly #alarm: Alarm;

  constructor(post: Post, home: Line) {
    this.#post = post;
    this.#home = home;
    this.#alarm = new Alarm(post.clock, () => this.begin());
  }

  /** For when the user has signed in. */
  begin(): void {
    this.#post.turns.run(async () => {
      const { core, user, clock } = this.#post;
      if (!this.#home.session) return;
      const [keys, now] = [await secretsOf(core, user), clock.now()];
      const expiries = [...expiriesOf(keys, now)];
      const spent = expiries.flatMap(([key, time]) => (time <= now ? key : []));
      const next = Math.min(renewalOf(keys, now), ...expiries.map(([, time]) => time)) - now;
      this.#alarm.set(next > 0 ? Math.min(next, LOOK_MS) : LOOK_SOON_MS);
      // A new card ends the connection, and the next one goes on from there.
      if (renewalOf(keys, now) <= now) await ownCard(core, user, { renew: true });
      else if (spent.length > 0) await this.#delete(spent);
    });
  }

  stop(): void {
    this.#alarm.clear();
  }

  async #delete(spent: readonly string[]): Promise<void> {
    const { core, user } = this.#post;
    if (!(await this.#home.session?.catchUp().catch(() => false))) return;
    await updateRelaySecrets(core, user, (keys) => without(keys, spent));
    await core.store.scrub?.();
  }
}
