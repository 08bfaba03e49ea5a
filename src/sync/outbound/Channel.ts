import { readComing } from '../../core/stored/coming.ts';
import { siblingDevice } from '../../core/stored/deliveries.ts';
import { covers, furthest, saidIn } from '../../messages/chain.ts';
import { hasLazyReceipts } from '../../rules/receipts.ts';
import { sinceOf, takesParcels, type Card } from '../card.ts';
import type { Snapshot } from '../Chats.ts';
import type { Own } from '../own/ownCard.ts';
import type { Header } from '../packet.ts';
import type { Post } from '../Post.ts';
import { Alarm } from '../time/Alarm.ts';
import { boundsOf, type Bounds } from './bounds.ts';
import { confirmationFor, wholePart } from './confirmation.ts';
import type { Seqs } from './depositing.ts';
import { awaitsReceipt, duesOf, type Dues } from './dues.ts';
import type { Ledger } from './Ledger.ts';
import { Outflow } from './Outflow.ts';
import { Probe } from './Probe.ts';
import { siblingDuesOf } from './siblingDues.ts';
import type { Data, News, Situation, Way } from './Way.ts';

const NEED_AGAIN_MS = 1000;
/** A receiver of the first release asks again whenever a chunk is slow. It is believed once it has had none for this long. */
const STALLED_MS = 20_000;
/** After this many, the two compare all that they have. */
const NUDGES = 3;
/** How long someone else has to bring what is theirs to bring. */
const SECOND_HAND_MS = 30_000;

export interface Outgoing extends Data {
  parts: Partial<Header> & Pick<Header, 'reach' | 'entries'>;
  /** Whether to say which statements are needed here. */
  needing: boolean;
  onStored: (seqs: Seqs) => Promise<void>;
  onFailed: () => void;
}

const NOTHING_DUE = { confirm: false, ask: false, want: false, nudged: false, need: false };

/** One user's side of a chat with one person, or with another of their own devices. Nothing counts as arrived until it is signed for. */
export class Channel {
  readonly ledger: Ledger;
  readonly outflow: Outflow;
  readonly probe: Probe;
  readonly alarm: Alarm;
  /** The number in this device's chain up to which nothing is left to deposit. */
  dispatched = 0;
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
  isAffectedBy(snapshot: Snapshot, own: Own): boolean {
    const { chat, group, membership } = snapshot;
    const { me, peer } = this.ledger.ends;
    const head = chat.heads[`${me}/${own.chain}`];
    const receipt = awaitsReceipt(snapshot, this.ledger.progress, me, peer) && chat.receipts[me];
    const now = hasLazyReceipts(group)
      ? `${membership} ${head && saidIn(head).seq} ${receipt}`
      : String(chat.length);
    return this.#circumstances !== (this.#circumstances = now);
  }

  /** Takes in the receiver's signed word, and says whether it is news. An old one can only cause a resend. */
  async hear(header: Header, sender: Card): Promise<boolean> {
    const { reach, ahead, knows, want, entries, pass, yourPass, relays } = header;
    const [before, epoch] = [this.ledger.progress, sinceOf(header)];
    // The thief of a key that is now retired may have named any epoch.
    if (epoch < before.epoch && epoch !== sinceOf(sender)) return false;
    // A new epoch may be a new device, restored from an older backup, which has less.
    const fresh = epoch !== before.epoch;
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
      ...(advanced && { doubted: undefined }),
      ...(want && { told: undefined, stampsSent: undefined }),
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
  async survey(own: Own, theirs: Card | undefined, news?: News): Promise<Situation | undefined> {
    const { core, chats } = this.#post;
    const device = siblingDevice(this.ledger.ends.peer);
    const whole = await chats.read(this.ledger.ends.chat);
    // Membership sets no bounds between a user's own devices.
    const snapshot = device ? { ...whole, group: undefined } : whole;
    const bounds = await boundsOf(snapshot, this.ledger.ends, this.ledger.progress.confirmed);
    if (bounds) await this.#followPeriods(bounds);
    // The first release would take a file that is still on its way from another of the user's devices as erased.
    if (bounds && own.circle && theirs && !takesParcels(theirs)) {
      const coming = await readComing(core.store, snapshot.chat);
      bounds.ceiling = wholePart(
        bounds.ceiling,
        coming.filter(({ statement }) => own.circle?.devices.some(({ chain }) => chain === statement.device)),
      );
    }
    const owed =
      bounds &&
      (device
        ? await siblingDuesOf(this.#post, snapshot, bounds, this.ledger.progress, { own, device })
        : await duesOf(this.#post, snapshot, bounds, this.ledger.progress, { own, theirs }));
    if (owed?.handsOver) this.outflow.rewind();
    const waitMs = await this.#patienceWith(owed);
    const untold = !!news?.telling || !!news?.stamps.unconfirmed;
    const dues = owed && { ...owed, unconfirmed: (owed.unconfirmed && waitMs === 0) || untold };
    if (!dues?.unconfirmed) {
      this.#due.ask = false;
      if (waitMs > 0) this.alarm.set(waitMs);
      else this.alarm.clear();
      await this.probe.land();
    }
    const situation = { snapshot, own, bounds, dues, news };
    if (dues?.unconfirmed === true || this.outflow.isAskedFor || Object.values(this.#due).includes(true))
      return situation;
    this.noteDispatched(situation);
    return undefined;
  }

  /** For when nothing more is to be deposited. */
  noteDispatched({ snapshot, own, bounds }: Situation): void {
    const head = snapshot.chat.heads[`${own.id}/${own.chain}`];
    if (head && !bounds?.behind) this.dispatched = saidIn(head).seq;
  }

  /** Nothing if all has been said for now. */
  async next(way: Way): Promise<Outgoing | undefined> {
    const { own, to, bounds, dues, snapshot, news } = way;
    const isNew = !!dues?.unconfirmed && this.probe.isNew(own, to);
    const telling = news?.telling?.key === this.ledger.progress.told ? undefined : news?.telling;
    const data: Data | undefined =
      (await this.outflow.next(way)) ?? (telling && { parts: {} }) ?? (news && (await stampsIn(news)));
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
        sibling: telling?.sibling ?? news?.always,
        ...data?.parts,
        ask: (ask && !nudge) || undefined,
        want: due.want || undefined,
        nudge: nudge || undefined,
        nudged: due.nudged || undefined,
      },
      needing: due.need || due.want || due.nudged,
      onStored: (seqs) => {
        const { needed } = this.ledger.progress;
        const flies = dues?.unconfirmed && (data ?? (ask || isNew));
        return this.ledger.update({
          ...data?.progress?.(),
          ...(flies && { flight: this.probe.after(own, to, { seqs, asked: ask }) }),
          ...(telling && { told: telling.key }),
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

  /** How much longer to leave unconfirmed what someone else is bringing. */
  async #patienceWith(dues: Dues | undefined): Promise<number> {
    const { doubted, flight } = this.ledger.progress;
    const now = this.#post.clock.now();
    const since = dues?.unconfirmed && dues.secondHand ? Math.min(doubted ?? now, now) : undefined;
    await this.ledger.update({ doubted: since });
    return since === undefined || flight?.asks ? 0 : Math.max(0, since + SECOND_HAND_MS - now);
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

async function stampsIn({ always, stamps }: News): Promise<Data | undefined> {
  const page = await stamps.page?.();
  return (
    page && {
      parts: { sibling: { ...always, stamps: page, tells: true } },
      progress: () => ({ stampsSent: page.upTo }),
    }
  );
}
