import * as v from 'valibot';
import { wellFormed } from '../../storage/schema.ts';
import { Subscription } from '../../sync/push/Subscription.ts';
import type { PushRecords } from './PushRecords.ts';

const RENEW_MS = 86_400_000;

/** Room for the note of a last push, and for what a back end adds. */
const OVERHEAD_BYTES = 500;

const Json = v.pipe(v.string(), v.parseJson());
const Dated = { v: v.literal(1), at: v.number() };
const Envelope = v.object({ seq: v.number(), from: v.string() });

const Kept = v.pipe(Json, v.object({ ...Dated, subscription: Subscription }));
const Pushed = v.pipe(Json, v.object({ ...Dated, envelope: v.optional(Envelope) }));

/** When a mailbox was last pushed to, and for which envelope if that push was taken. */
export type Pushed = Omit<v.InferOutput<typeof Pushed>, 'v'>;

/** Each mailbox's subscription and last push, in their stored form. */
export class Subscriptions {
  readonly #records: PushRecords;
  readonly #room: number;

  constructor(records: PushRecords, room: number) {
    this.#records = records;
    this.#room = room;
  }

  async of(mailbox: string): Promise<Subscription | undefined> {
    return wellFormed(Kept, await this.#records.get('subscription', mailbox))?.subscription;
  }

  /** Says whether there was room. */
  async keep(mailbox: string, subscription: Subscription, now: number): Promise<boolean> {
    const before = await this.#records.get('subscription', mailbox);
    const kept = wellFormed(Kept, before);
    const same = JSON.stringify(kept?.subscription) === JSON.stringify(subscription);
    // Every connection subscribes again, and need not cost a write.
    if (kept && same && now - kept.at < RENEW_MS) return true;
    const text = JSON.stringify({ v: 1, at: now, subscription });
    const growth = text.length - (before?.length ?? -OVERHEAD_BYTES);
    if (growth > 0 && (await this.#records.bytes()) + growth > this.#room) return false;
    await this.#records.put('subscription', mailbox, text);
    return true;
  }

  /** With an endpoint, one that has taken its place meanwhile stays. */
  async drop(mailbox: string, endpoint?: string): Promise<void> {
    const text = await this.#records.get('subscription', mailbox);
    if (text === undefined || (endpoint && wellFormed(Kept, text)?.subscription.endpoint !== endpoint))
      return;
    await this.#records.delete('subscription', mailbox, text);
    const pushed = await this.#records.get('pushed', mailbox);
    if (pushed !== undefined) await this.#records.delete('pushed', mailbox, pushed);
  }

  async lastPush(mailbox: string): Promise<Pushed | undefined> {
    return wellFormed(Pushed, await this.#records.get('pushed', mailbox));
  }

  notePush(mailbox: string, pushed: Pushed): Promise<void> {
    return this.#records.put('pushed', mailbox, JSON.stringify({ v: 1, ...pushed }));
  }
}
