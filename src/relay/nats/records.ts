import type { JsMsg } from '@nats-io/jetstream';
import { headers, type MsgHdrs } from '@nats-io/transport-node';
import * as v from 'valibot';

const HEADER = 'Countersign';

/** An envelope's `seq` is its pack's times this, plus its place in the pack. */
export const PACK_ENVELOPES = 256;

/** With its header, a pack fits within the 1 MiB that NATS takes by default. */
export const PACK_BYTES = 1_000_000;

const Fact = v.variant('t', [
  v.object({
    t: v.literal('pack'),
    key: v.string(),
    stray: v.boolean(),
    /** Size, sender and address. The message holds their bytes, one after another. */
    envelopes: v.array(v.tuple([v.number(), v.string(), v.string()])),
  }),
  v.object({ t: v.literal('collected'), store: v.string(), through: v.number() }),
  v.object({
    t: v.literal('part'),
    parcel: v.string(),
    index: v.number(),
    size: v.number(),
    address: v.string(),
  }),
  v.object({ t: v.literal('dropped'), parcel: v.string(), address: v.string() }),
  v.object({ t: v.literal('started') }),
]);

const Header = v.pipe(v.string(), v.parseJson(), v.object({ relay: v.string(), fact: Fact }));

export type Fact = v.InferOutput<typeof Fact>;

/** A message of the stream, without its bytes. */
export interface LogRecord {
  seq: number;
  time: number;
  /** Whose mailbox or parcel it is about. */
  user: string;
  /** Who wrote it. */
  relay: string;
  fact: Fact;
}

export const subjectOf = (user: string): string => `countersign2.${user}`;
export const userIn = (subject: string): string => subject.slice(subject.lastIndexOf('.') + 1);

export function toHeaders(relay: string, fact: Fact): MsgHdrs {
  const all = headers();
  all.set(HEADER, JSON.stringify({ relay, fact }));
  return all;
}

/** A message of version 1 is one bare envelope. */
export function recordIn({ seq, subject, headers: all, info }: JsMsg): LogRecord {
  const place = { seq, time: info.timestampNanos / 1e6, user: userIn(subject) };
  const parsed = v.safeParse(Header, all?.get(HEADER));
  if (parsed.success) return { ...place, ...parsed.output };
  const size = Number(all?.get('Nats-Msg-Size'));
  return {
    ...place,
    relay: '',
    fact: { t: 'pack', key: String(seq), stray: false, envelopes: [[size, '', '']] },
  };
}
