import { personOf } from '../../core/stored/deliveries.ts';
import { CHUNK_BYTES } from '../packet.ts';
import { isOfStorage, type Post } from '../Post.ts';
import { retryMsOf } from '../relays/Connection.ts';
import type { Lines } from '../relays/Lines.ts';
import { Backoff } from '../time/Backoff.ts';
import type { Copy } from './Copies.ts';
import { chunksOf } from './fetching.ts';
import type { Inbox } from './Inbox.ts';

/** Fetches the media that waits in parcels for one chat, a file at a time. What has come is on disk, and never comes again. */
export class Downloads {
  /** By sender, the parcels that turned out not to be there. */
  readonly lost = new Map<string, Set<string>>();
  readonly #post: Post;
  readonly #lines: Lines;
  readonly #inbox: Inbox;
  readonly #onEnd: (copy: Copy, whole: boolean) => Promise<void>;
  readonly #retry: Backoff;
  #running = false;

  constructor(post: Post, lines: Lines, inbox: Inbox, onEnd: (copy: Copy, whole: boolean) => Promise<void>) {
    this.#post = post;
    this.#lines = lines;
    this.#inbox = inbox;
    this.#onEnd = onEnd;
    this.#retry = new Backoff(post.clock, 1000, 600_000, () => this.resume());
  }

  resume(): void {
    if (this.#running || !this.#inbox.downloads.some(({ claim }) => claim)) return;
    this.#running = true;
    this.#post.turns.run(async () => {
      let ended = false;
      try {
        // A small file is not kept waiting by a large one that has yet to begin.
        for (const copy of this.#inbox.downloads.toSorted(
          (a, b) => (a.claim?.size ?? 0) - (b.claim?.size ?? 0),
        ))
          ended ||= await this.#fetch(copy);
      } catch (error) {
        if (isOfStorage(error)) throw error;
        if (!this.#post.turns.ended) this.#retry.schedule(retryMsOf(error));
      } finally {
        this.#running = false;
      }
      if (ended) this.resume();
    });
  }

  stop(): void {
    this.#retry.reset();
  }

  /** Says whether there is an outcome. */
  async #fetch(copy: Copy): Promise<boolean> {
    const { claim, sender } = copy;
    const { session } = claim ? await this.#lines.reach(claim.relay) : {};
    if (!claim || !session) return false;
    const { waiting } = this.#inbox;
    let next = await waiting.leadingChunks(copy);
    for await (const [index, chunk] of session.can('parcels')
      ? chunksOf(this.#post, session, personOf(sender), claim, next)
      : []) {
      // It may have come another way meanwhile, or been withdrawn.
      if (copy.claim !== claim || !this.#inbox.downloads.includes(copy)) return true;
      await waiting.keepChunk(copy, index, chunk);
      next = index + 1;
      this.#retry.reset();
    }
    if (copy.claim !== claim) return true;
    const whole = next * CHUNK_BYTES >= claim.size;
    copy.claim = undefined;
    if (!whole) this.lost.set(sender, (this.lost.get(sender) ?? new Set()).add(claim.parcel));
    await this.#onEnd(copy, whole);
    return true;
  }
}
