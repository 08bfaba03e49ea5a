import type { Progress } from '../../core/stored/deliveries.ts';
import { findEntry, statementIn } from '../../core/stored/entries.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { furthest } from '../../messages/chain.ts';
import { hasLazyReceipts } from '../../rules/receipts.ts';
import { takesParcels } from '../card.ts';
import type { Header } from '../packet.ts';
import type { Post } from '../Post.ts';
import { backlogStart, lacksAnything, nextBatch, type Selection } from './backlog.ts';
import type { Bounds } from './bounds.ts';
import type { Dues } from './dues.ts';
import type { Ledger } from './Ledger.ts';
import { MediaQueue } from './MediaQueue.ts';
import { historyFor, requestedBatch } from './requests.ts';
import type { Data, Way } from './Way.ts';

/** After this many statements by others, finding one's own by their links is quicker than reading through. */
const LONG_REST = 1000;

/** Chooses the statements and media that go next in one channel. Each goes once, unless it is rewound or asked for. */
export class Outflow {
  readonly #post: Post;
  readonly #ledger: Ledger;
  readonly #media: MediaQueue;
  /** The position that has been gone through. Unknown until the backlog has been found. */
  #cursor: number | undefined;
  /** A packet that was on its way during a rewind says nothing of how far things have got. */
  #rewinds = 0;
  /** The receiver asked, so other members' statements and those of earlier devices go too. */
  #wanted = false;
  /** Only the sender's own go again, if they are still unconfirmed. */
  #repeat = false;
  /** The receipts that have come here are to be passed on. */
  #round = false;
  /** The relay had no room for the last enclosure. */
  #unenclosed = false;
  #partial: Record<string, number> = {};
  #requested = { statements: new Set<string>(), keys: new Set<string>() };

  constructor(post: Post, ledger: Ledger, onDue: () => void) {
    this.#post = post;
    this.#ledger = ledger;
    this.#media = new MediaQueue(post, ledger, onDue);
  }

  get isAskedFor(): boolean {
    const { statements, keys } = this.#requested;
    return this.#wanted || this.#round || statements.size + keys.size > 0 || this.hasMedia;
  }

  get hasMedia(): boolean {
    return !this.#media.isEmpty;
  }

  request({ needs, needsKeys, partial = {} }: Header): void {
    if (!needs && !needsKeys) return;
    this.#requested = { statements: new Set(needs), keys: new Set(needsKeys) };
    this.#partial = partial;
  }

  passReceiptsOn(): void {
    this.#round = true;
  }

  stopEnclosing(): void {
    this.#unenclosed = true;
  }

  /** All that the receiver has not confirmed goes again, whoever signed it. */
  rewind(partial: Record<string, number> = {}): void {
    this.#wanted = true;
    this.#partial = partial;
    this.retry();
  }

  repeatOwn(partial: Record<string, number> = {}): void {
    this.#repeat = true;
    this.#partial = partial;
  }

  /** What was last handed out was not stored. */
  retry(): void {
    this.#cursor = undefined;
    this.#rewinds++;
  }

  /** Nothing that was deposited can be counted on any more. */
  startOver(changes: Partial<Progress> = {}): Promise<void> {
    this.#partial = {};
    this.retry();
    return this.#ledger.update({
      sent: 0,
      files: undefined,
      receipt: undefined,
      flight: undefined,
      told: undefined,
      stampsSent: undefined,
      ...changes,
    });
  }

  async next(way: Way): Promise<Data | undefined> {
    const { bounds, dues } = way;
    // Whoever lacks the roster that makes the two fellow members still has to be able to ask for it.
    if (!bounds || !dues) {
      const lacks = [...this.#requested.statements];
      [this.#wanted, this.#round, this.#requested] = [
        false,
        false,
        { statements: new Set(), keys: new Set() },
      ];
      await this.#ledger.update({ files: undefined });
      return lacks.length > 0 ? { parts: { lacks } } : undefined;
    }
    return (
      (await this.#media.next(way, { early: true })) ??
      (await this.#backlog(way, bounds, dues)) ??
      (await this.#answer(way)) ??
      (await this.#media.next(way, { early: false }))
    );
  }

  async #backlog(way: Way, bounds: Bounds, dues: Dues): Promise<Data | undefined> {
    const { chats } = this.#post;
    const { snapshot } = way;
    const { sent, confirmed } = this.#ledger.progress;
    const has = furthest(confirmed, bounds.floor);
    const lack = {
      has,
      owed: this.#wanted ? bounds.ceiling : { ...bounds.unaware, ...dues.pushed },
    };
    const repeats = this.#repeat && lacksAnything({ has, owed: dues.own });
    this.#repeat = false;
    if (repeats) this.#cursor = await backlogStart(chats, snapshot, { has, owed: dues.own });
    const isDue = (cursor: number): boolean =>
      this.#wanted ||
      this.#round ||
      (dues.dueAt > cursor && lacksAnything({ has, owed: dues.own })) ||
      lacksAnything({ has, owed: bounds.unaware });
    if (!isDue(this.#cursor ?? sent)) return undefined;

    const selection = this.#selectionFor(way, lack, dues.saidAt > (this.#cursor ?? sent));
    const reachesBack = (start: number): number => Math.min(start, (selection.forward?.from ?? Infinity) - 1);
    this.#cursor ??=
      sent > 0 && !this.#wanted ? sent : Math.max(0, reachesBack(await backlogStart(chats, snapshot, lack)));
    if (snapshot.group && !this.#wanted)
      this.#cursor = Math.max(this.#cursor, await this.#pastOthers(way, selection));
    while (this.#cursor < snapshot.chat.length) {
      const { entries, last, files, receipt } = await nextBatch(
        chats,
        snapshot,
        this.#cursor,
        selection,
        bounds,
      );
      this.#cursor = last;
      if (entries.length === 0) continue;
      for (const { statement } of this.#requested.statements.size > 0 ? entries : [])
        this.#requested.statements.delete(await sha256(statement));
      const rewinds = this.#rewinds;
      const quiet = this.#round && !this.#wanted && !lacksAnything({ has, owed: dues.own });
      const progress = (): Partial<Progress> =>
        rewinds === this.#rewinds
          ? {
              sent: Math.max(last, this.#ledger.progress.sent),
              files: this.#media.with(files, this.#partial),
              ...(receipt && !quiet && { receipt }),
            }
          : {};
      return { parts: { entries, quiet: quiet || undefined }, shared: selection.enclosed, progress };
    }
    this.#wanted = this.#round = this.#unenclosed = false;
    return undefined;
  }

  #selectionFor({ snapshot, to, session, bounds }: Way, lack: Selection['lack'], speaks: boolean): Selection {
    const { chat, group } = snapshot;
    const forwards = group && !this.#wanted && (speaks || this.#round);
    const enclosed =
      !!forwards && !this.#unenclosed && hasLazyReceipts(group) && takesParcels(to) && session.can('parcels');
    // Room for two receipts from each member, and a few messages.
    const from = Math.max(1, chat.length - 2 * (group?.current?.members.length ?? 0) - 8);
    // What each has confirmed differs, and leaving it out would make as many parcels as there are members.
    const forward = forwards ? { from, has: (enclosed && bounds?.floor) || lack.has } : undefined;
    return { lack, forward, enclosed, onlyWhole: !takesParcels(to) };
  }

  /** In a group, the cursor rests while others talk. Gives the position up to which there is still nothing to send. */
  async #pastOthers({ snapshot, own, bounds }: Way, { forward }: Selection): Promise<number> {
    const { chat } = snapshot;
    const cursor = this.#cursor ?? 0;
    const simple = Object.keys(bounds?.unaware ?? {}).length === 0 && this.#ledger.progress.sent > 0;
    if (!simple || chat.length - cursor < LONG_REST) return 0;
    let first = forward?.from ?? chat.length;
    for (let id = chat.heads[`${own.id}/${own.chain}`]?.id; id;) {
      const row = await findEntry(this.#post.core.store, id);
      if (!row || row.position <= cursor) break;
      first = Math.min(first, row.position);
      id = (await statementIn(row))?.prev ?? undefined;
    }
    return first - 1;
  }

  async #answer({ snapshot }: Way): Promise<Data | undefined> {
    const { core } = this.#post;
    const { statements, keys } = this.#requested;
    for (const id of keys) {
      keys.delete(id);
      const statement = await snapshot.history.find(id);
      const history = statement && historyFor(await core.directory.all(), statement);
      if (history) return { parts: { history } };
    }
    if (statements.size === 0) return undefined;
    const { entries, lacks, files } = await requestedBatch(
      core,
      snapshot,
      statements,
      this.#ledger.ends.peer,
    );
    return { parts: { entries, lacks }, progress: () => ({ files: this.#media.with(files, this.#partial) }) };
  }
}
