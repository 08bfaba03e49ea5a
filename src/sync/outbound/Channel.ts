import { covers, furthest, saidIn } from '../../messages/chain.ts';
import { hasLazyReceipts } from '../../rules/receipts.ts';
import { takesParcels, type Card } from '../card.ts';
import type { Snapshot } from '../Chats.ts';
import type { Header } from '../packet.ts';
import type { Post } from '../Post.ts';
import { Alarm } from '../time/Alarm.ts';
import { boundsOf, type Bounds } from './bounds.ts';
import { confirmationFor } from './confirmation.ts';
import { awaitsReceipt, duesOf } from './dues.ts';
import type { Ledger } from './Ledger.ts';
import { Outflow } from './Outflow.ts';
import { Probe } from './Probe.ts';
import type { Data, Situation, Way } from './Way.ts';

const NEED_AGAIN_MS = 1000;
/** A receiver of the first release asks again whenever a chunk is slow. It is believed once it has had none for this long. */
const STALLED_MS = 20_000;
/** After this many, the two compare all that they have. */
const NUDGES = 3;

export interface Outgoing extends Data {
  parts: Partial<Header> & Pick<Header, 'reach' | 'entries'>;
  /** Whether to say which statements are needed here. */
  needing: boolean;
  onStored: (seq: number | undefined) => Promise<void>;
  onFailed: () => void;
}

const NOTHING_DUE = { confirm: false, ask: false, want: false, nudged: false, need: false };

/** One user's side of a chat with one person. Nothing counts as arrived until that person has signed for it. */
export class Channel {
  readonly ledger: Ledger;
  readonly outflow: Outflow;
  readonly probe: Probe;
  readonly alarm: Alarm;
  readonly #post: Post;
  #due = { ...NOTHING_DUE };
  /** The receiver has just written, so they believe that they are in the chat. */
  #heard = false;
  /** The parting that they were last shown for that. Showing it again for each packet could go back and forth for ever. */
  #shown: string | undefined;
  #stalled: { partial: string; since: number } | undefined;
  #circumstances: string | undefined;

  constructor(post: Post, ledger: Ledger, onDue: () => void) {
    this.#post = post;
    this.ledger = ledger;
    this.outflow = new Outflow(post, ledger, onDue);
    this.probe = new Probe(ledger, post.clock);
    this.alarm = new Alarm(post.clock, onDue);
  }

  reply({ want = false, nudged = false } = {}): void {
    this.#due.confirm = true;
    this.#due.want ||= want;
    this.#due.nudged ||= nudged;
  }

  /** Has the receiver asked what they lack, if anything is unconfirmed. */
  ask(): void {
    this.#due.ask = true;
  }

  /** Asks for the statements that are needed here. Someone who does not answer is asked ever more rarely. */
  need({ want }: { want: boolean }): void {
    const { at = 0, count = 0 } = this.ledger.progress.needed ?? {};
    if (count > 0 && Math.abs(this.#post.clock.now() - at) < NEED_AGAIN_MS * 2 ** count) return;
    this.#due.need = true;
    this.#due.want ||= want;
  }

  /** Whether a commit can have changed what is owed. In a large group, most concern few channels. */
  isAffectedBy(snapshot: Snapshot, own: Card): boolean {
    const { chat, group, membership } = snapshot;
    const { me, peer } = this.ledger.ends;
    const head = chat.heads[`${me}/${own.device}`];
    const receipt = awaitsReceipt(snapshot, this.ledger.progress, me, peer) && chat.receipts[me];
    const now = hasLazyReceipts(group)
      ? `${membership} ${head && saidIn(head).seq} ${receipt}`
      : String(chat.length);
    return this.#circumstances !== (this.#circumstances = now);
  }

  /** Takes in the receiver's signed word, and says whether it is news. An old one can only cause a resend. */
  async hear(header: Header, sender: Card): Promise<boolean> {
    const { reach, ahead, epoch, knows, want, entries, pass, yourPass, relays } = header;
    const before = this.ledger.progress;
    if (epoch < before.epoch) return false;
    // A new epoch may be a new device, restored from an older backup, which has less.
    const fresh = epoch > before.epoch;
    const news = {
      epoch,
      confirmed: furthest(fresh ? {} : before.confirmed, reach),
      knows: Math.max(knows, fresh ? 0 : before.knows),
    };
    const advanced =
      JSON.stringify(news) !==
      JSON.stringify({ epoch: before.epoch, confirmed: before.confirmed, knows: before.knows });
    await this.ledger.update({
      ...news,
      ahead,
      needed: undefined,
      pass: pass ?? before.pass,
      lacksPass: (pass !== undefined && yourPass === undefined) || undefined,
      relays: relays ?? before.relays,
    });
    if (fresh && before.epoch > 0) await this.outflow.startOver();
    else if (advanced) await this.probe.encourage();
    this.#heard ||= entries.length > 0 || !!header.enclosure;
    if (!takesParcels(sender) && this.#isOnlySlow(header)) return advanced;
    this.outflow.request(header);
    if (want) this.outflow.rewind(header.partial);
    else if (header.nudged) this.outflow.repeatOwn(header.partial);
    return advanced;
  }

  /** Nothing if there is nothing to say or to wait for. */
  async survey(own: Card, theirs: Card | undefined): Promise<Situation | undefined> {
    const snapshot = await this.#post.chats.read(this.ledger.ends.chat);
    const bounds = await boundsOf(snapshot, this.ledger.ends, this.ledger.progress.confirmed);
    if (bounds) await this.#followPeriods(bounds);
    const dues =
      bounds && (await duesOf(this.#post, snapshot, bounds, this.ledger.progress, { own, theirs }));
    if (!dues?.unconfirmed) {
      this.#due.ask = false;
      this.alarm.clear();
      await this.probe.land();
    }
    const busy =
      dues?.unconfirmed === true || this.outflow.isAskedFor || Object.values(this.#due).includes(true);
    return busy ? { snapshot, own, bounds, dues } : undefined;
  }

  /** Nothing if all has been said for now. */
  async next(way: Way): Promise<Outgoing | undefined> {
    const { own, to, bounds, dues, snapshot } = way;
    const isNew = !!dues?.unconfirmed && this.probe.isNew(own, to);
    const data = await this.outflow.next(way);
    const introducing = isNew && dues.introduce;
    // Asking goes behind the data, so that the receiver has seen all of that before it says what it wants.
    const ask = (this.#due.ask || isNew) && !data && !this.outflow.hasMedia;
    // A new contact, member or device starts by asking for all that it lacks.
    const due = { ...this.#due, ask, want: this.#due.want || (introducing && dues.close) };
    if (!data && !Object.values(due).includes(true)) return undefined;
    this.#due = { ...NOTHING_DUE, ask: !ask && (this.#due.ask || (isNew && introducing && dues.close)) };

    const nudge =
      ask && !!dues?.narrow && takesParcels(to) && (this.ledger.progress.flight?.asks ?? 0) < NUDGES;
    const whole = due.want || (ask && !nudge) || !takesParcels(to);
    const confirmation = bounds
      ? await confirmationFor(this.#post.core, snapshot, bounds, { whole })
      : { reach: {} };
    return {
      ...data,
      parts: {
        ...confirmation,
        entries: [],
        ...data?.parts,
        ask: (ask && !nudge) || undefined,
        want: due.want || undefined,
        nudge: nudge || undefined,
        nudged: due.nudged || undefined,
      },
      needing: due.need || due.want || due.nudged,
      onStored: (seq) => {
        const { needed } = this.ledger.progress;
        const flies = dues?.unconfirmed && (data ?? (ask || isNew));
        return this.ledger.update({
          ...data?.progress?.(),
          ...(flies && { flight: this.probe.after(own, to, { seq, asked: ask }) }),
          ...(due.need && { needed: { at: this.#post.clock.now(), count: (needed?.count ?? 0) + 1 } }),
          trouble: undefined,
        });
      },
      onFailed: () => {
        this.outflow.retry();
        for (const flag of ['confirm', 'ask', 'want', 'nudged', 'need'] as const)
          this.#due[flag] ||= due[flag];
      },
    };
  }

  async #followPeriods({ period, periods }: Bounds): Promise<void> {
    const { stint, confirmed } = this.ledger.progress;
    // What was passed over during another period has yet to be gone through.
    if (period !== stint) await this.outflow.startOver({ stint: period });
    const parting = periods[period]?.end?.parting;
    if (this.#heard && parting && parting.id !== this.#shown && !covers(confirmed, parting.statement)) {
      this.#shown = parting.id;
      this.outflow.rewind();
    }
    this.#heard = false;
  }

  #isOnlySlow({ want, partial = {} }: Header): boolean {
    if (!want || Object.keys(partial).length === 0) return false;
    const now = this.#post.clock.now();
    if (this.#stalled?.partial !== JSON.stringify(partial))
      this.#stalled = { partial: JSON.stringify(partial), since: now };
    if (now - this.#stalled.since < STALLED_MS || this.outflow.hasMedia) return true;
    this.#stalled = undefined;
    return false;
  }
}
