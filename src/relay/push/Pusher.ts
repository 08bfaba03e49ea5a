import * as v from 'valibot';
import { messageOf } from '../../error.ts';
import { Subscription } from '../../sync/push/Subscription.ts';
import { systemClock, type Clock } from '../../sync/time/Clock.ts';
import type { Mailboxes } from '../Mailboxes.ts';
import type { Observer } from '../Observer.ts';
import type { RefusalCode } from '../refusals.ts';
import { Deposits, newestWanted, type Deposit } from './Deposits.ts';
import { canEncryptTo, post, type Result } from './post.ts';
import { mayPostTo } from './services.ts';
import { Subscriptions, type Pushed } from './Subscriptions.ts';
import { vapidKeysOf, type VapidKeys } from './vapid.ts';

/** An open app collects its mail within this. A connection proves less: a phone freezes an app and leaves it open. */
export const GRACE_MS = 3000;
/** Between two pushes for one mailbox. */
export const GAP_MS = 30_000;
const ATTEMPTS = 4;

export interface PushSettings {
  /** The origins of push services besides the known ones. */
  hosts: readonly string[];
  /** The `mailto:` or `https:` address at which a service can reach the operator. */
  contact: string;
  /** Bytes of all subscriptions. */
  room: number;
}

/** A mailbox that may be due a push. */
interface Pending {
  deposits: Deposits;
  failures: number;
  cancel?: () => void;
}

/** Wakes the browsers of mailboxes in which this relay has put a message that nobody collects. */
export class Pusher {
  readonly #mailboxes: Mailboxes;
  readonly #observer: Observer;
  readonly #settings: PushSettings;
  readonly #clock: Clock;
  readonly #subscriptions: Subscriptions;
  readonly #pending = new Map<string, Pending>();
  readonly #running = new Set<Promise<void>>();
  #vapid: { secret: string; keys: VapidKeys } | undefined;
  #stopped = false;

  constructor(mailboxes: Mailboxes, observer: Observer, settings: PushSettings, clock = systemClock) {
    this.#mailboxes = mailboxes;
    this.#observer = observer;
    this.#settings = settings;
    this.#clock = clock;
    this.#subscriptions = new Subscriptions(mailboxes.pushes, settings.room);
  }

  /** The public VAPID key. */
  get key(): string {
    return this.#keys.publicKey;
  }

  async subscribe(mailbox: string, request: Subscription): Promise<RefusalCode | undefined> {
    if (!mayPostTo(request.endpoint, this.#settings.hosts)) return 'unknown-push-service';
    if (!canEncryptTo(request)) return 'bad-subscription';
    // Parsed again to leave out the rest of its frame.
    const kept = await this.#subscriptions.keep(mailbox, v.parse(Subscription, request), this.#clock.now());
    return kept ? undefined : 'subscriptions-full';
  }

  unsubscribe(mailbox: string): Promise<void> {
    return this.#subscriptions.drop(mailbox);
  }

  onDeposit(mailbox: string, deposit: Deposit): void {
    const pending = this.#pending.get(mailbox) ?? { deposits: new Deposits(), failures: 0 };
    pending.deposits.add(deposit);
    if (!this.#pending.has(mailbox)) this.#schedule(mailbox, pending, GRACE_MS);
  }

  /** Resolves once no push is under way. */
  async atRest(): Promise<void> {
    await Promise.all(this.#running);
  }

  /** What is pending goes at once, since nothing remembers it afterwards. */
  async stop(): Promise<void> {
    this.#stopped = true;
    for (const [mailbox, pending] of this.#pending) if (pending.cancel) this.#start(mailbox, pending);
    await this.atRest();
  }

  get #keys(): VapidKeys {
    const { secret } = this.#mailboxes;
    if (this.#vapid?.secret !== secret) this.#vapid = { secret, keys: vapidKeysOf(secret) };
    return this.#vapid.keys;
  }

  #schedule(mailbox: string, pending: Pending, ms: number): void {
    if (this.#stopped) return;
    this.#pending.set(mailbox, pending);
    pending.cancel = this.#clock.after(ms, () => this.#start(mailbox, pending));
  }

  #start(mailbox: string, pending: Pending): void {
    pending.cancel?.();
    pending.cancel = undefined;
    const running = this.#run(mailbox, pending).finally(() => this.#running.delete(running));
    this.#running.add(running);
  }

  async #run(mailbox: string, pending: Pending): Promise<void> {
    const deposits = pending.deposits.take();
    const step = await this.#push(mailbox, deposits).catch((error: unknown): Result => ({
      outcome: 'busy',
      cause: messageOf(error),
    }));
    let againMs = typeof step === 'number' ? step : undefined;
    if (typeof step === 'object') {
      this.#observer.push(step.outcome, step.cause);
      pending.failures = step.outcome === 'busy' ? (pending.failures + 1) % ATTEMPTS : 0;
      if (pending.failures > 0) againMs = GAP_MS * 2 ** (pending.failures - 1);
    }
    if (againMs !== undefined) for (const deposit of deposits) pending.deposits.add(deposit);
    this.#pending.delete(mailbox);
    if (!pending.deposits.isEmpty) this.#schedule(mailbox, pending, againMs ?? GRACE_MS);
  }

  /** Gives how it went, or how long it is too early, or nothing if no push is needed. */
  async #push(mailbox: string, deposits: Deposit[]): Promise<Result | number | undefined> {
    const subscription = await this.#subscriptions.of(mailbox);
    if (!subscription) return undefined;
    if (!mayPostTo(subscription.endpoint, this.#settings.hosts))
      return { outcome: 'refused', cause: 'its host is no longer listed' };
    const last = await this.#subscriptions.lastPush(mailbox);
    const at = this.#clock.now();
    // Another relay's clock may be ahead, and must not hold pushes up for longer than the gap.
    if (last && Math.abs(at - last.at) < GAP_MS && !this.#stopped)
      return Math.min(GAP_MS, last.at + GAP_MS - at);
    const deposit = await this.#worthPushing(mailbox, newestWanted(deposits, subscription), last);
    if (!deposit) return undefined;

    const { seq, from, tag } = deposit;
    // Noted first, so that other relays hold back while this one waits for the service.
    await this.#subscriptions.notePush(mailbox, { at, envelope: last?.envelope });
    const vapid = { ...this.#keys, subject: this.#settings.contact };
    const result = await post(subscription, { tag: tag ?? subscription.tag, sure: !!tag }, vapid);
    if (result.outcome === 'sent')
      await this.#subscriptions.notePush(mailbox, { at, envelope: { seq, from } });
    if (result.outcome === 'gone') await this.#subscriptions.drop(mailbox, subscription.endpoint);
    return result;
  }

  async #worthPushing(
    mailbox: string,
    { sure, unsure }: ReturnType<typeof newestWanted>,
    last: Pushed | undefined,
  ): Promise<Deposit | undefined> {
    const waits = async (envelope: Pushed['envelope']): Promise<boolean> =>
      !!envelope && this.#mailboxes.waits(mailbox, envelope.seq, envelope.from);
    if (await waits(sure)) return sure;
    // It may be only a receipt, or a sender who asks again and again, so it is worth one push until the app has looked.
    return (await waits(unsure)) && !(await waits(last?.envelope)) ? unsure : undefined;
  }
}
