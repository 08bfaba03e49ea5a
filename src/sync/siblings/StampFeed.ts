import { loggedStampChanges, readLog, readStamp, type Logged } from '../../core/stored/stamps.ts';
import type { Ledger } from '../outbound/Ledger.ts';
import type { StampNews } from '../outbound/Way.ts';
import type { Sibling } from '../packet.ts';
import { isOfStorage, type Post } from '../Post.ts';

/** Each token is checked before the next envelope is opened, so a page is short. */
const PAGE = { stamps: 40, characters: 200_000 };
/** So many may wait in the mailbox of a device that is away. The rest leave room for messages. */
const MAX_UNCONFIRMED = 400;
const KEYS_AT_ONCE = 500;

type Page = NonNullable<Sibling['stamps']>;

/** Passes a chat's stamps between two of a user's devices, each once, in the order in which the sender has logged them. */
export class StampFeed {
  readonly #post: Post;
  readonly #ledger: Ledger;
  readonly #device: string;

  constructor(post: Post, ledger: Ledger, device: string) {
    this.#post = post;
    this.#ledger = ledger;
    this.#device = device;
  }

  async news(): Promise<StampNews> {
    const { stamps: confirmed = 0, stampsSent = 0 } = this.#ledger.progress;
    const after = Math.max(confirmed, stampsSent);
    const due = after - confirmed < MAX_UNCONFIRMED ? await this.#dueAfter(after) : [];
    return {
      unconfirmed: after > confirmed || due.length > 0,
      page: due.length > 0 ? () => this.#pageOf(after, due) : undefined,
    };
  }

  async hear({ stamps: page, hasStamps = 0 }: Sibling): Promise<void> {
    const { stamps: confirmed = 0, hasStamps: had = 0 } = this.#ledger.progress;
    if (hasStamps > confirmed) await this.#ledger.update({ stamps: hasStamps });
    if (!page || page.upTo <= had) return;
    try {
      await this.#keep(page.items);
      if (page.after <= had) await this.#ledger.update({ hasStamps: page.upTo });
    } catch (error) {
      // The checker's code could not be loaded. What is not confirmed comes again.
      if (isOfStorage(error)) throw error;
    }
  }

  async #keep(items: readonly unknown[]): Promise<void> {
    const { core } = this.#post;
    const { chat } = this.#ledger.ends;
    const { newStampsAmong } = await import('../../documents/cms/checkStamps.ts');
    const stamps = await newStampsAmong(core, chat, items);
    if (stamps.length === 0) return;
    await core.store.exclusive(async () =>
      core.store.write(await loggedStampChanges(core, chat, stamps, this.#device)),
    );
  }

  async #dueAfter(after: number): Promise<Logged[]> {
    const logged = await readLog(this.#post.core, this.#ledger.ends.chat, after, KEYS_AT_ONCE);
    const due = logged.filter(({ from }) => from !== this.#device).slice(0, PAGE.stamps);
    const last = logged[KEYS_AT_ONCE - 1];
    return due.length === 0 && last ? this.#dueAfter(last.number) : due;
  }

  async #pageOf(after: number, due: readonly Logged[]): Promise<Page> {
    const page: Page = { after, upTo: after, items: [] };
    let characters = 0;
    for (const { number, id } of due) {
      if (characters > PAGE.characters) break;
      const stamp = await readStamp(this.#post.core, this.#ledger.ends.chat, id);
      if (stamp) page.items.push(stamp);
      characters += JSON.stringify(stamp ?? '').length;
      page.upTo = number;
    }
    return page;
  }
}
