import * as v from 'valibot';
import { concat, toBytes, toText, type Bytes } from '../crypto/bytes.ts';
import { Count, RandomId, Sha256, toCanonical } from '../messages/canonical.ts';
import { wellFormed } from '../storage/schema.ts';
import { Subscription, Tag } from './push/Subscription.ts';

export const RELAY_VERSION = 'countersign-relay/1';

/** Relative to the relay's address. */
export const SOCKET_PATH = 'relay/1';

/** It fits within the 1 MiB that NATS takes by default. */
export const MAX_FRAME_BYTES = 1_000_000;
const MAX_CARD_LENGTH = 990_000;

/** A parcel is sealed bytes that one user leaves at a relay once, in parts, for any number of others to fetch. */
export const MAX_PART_BYTES = 64_000;
export const MAX_PARTS = 2000;

const Part = { ref: Count, parcel: RandomId, index: v.pipe(Count, v.maxValue(MAX_PARTS - 1)) };
const Card = v.pipe(v.string(), v.maxLength(MAX_CARD_LENGTH));
const Token = v.optional(v.pipe(v.string(), v.maxLength(1000)));

export const ClientFrame = v.variant('t', [
  v.object({
    t: v.literal('hello'),
    card: Card,
    origin: v.pipe(v.string(), v.maxLength(300)),
    signature: v.string(),
    token: Token,
    /** Which of the card's devices this is. Without it, the first. */
    device: v.optional(RandomId),
  }),
  v.object({ t: v.literal('lookup'), ref: Count, id: Sha256, token: Token }),
  /** `wake` is the tag for a push, or false for none. The first release says neither. */
  v.object({
    t: v.literal('send'),
    ref: Count,
    to: Sha256,
    wake: v.optional(v.union([Tag, v.literal(false)])),
  }),
  v.object({ t: v.literal('track'), ref: Count, to: Sha256, seq: Count }),
  v.object({ t: v.literal('put'), ...Part }),
  v.object({ t: v.literal('get'), ...Part, owner: Sha256 }),
  v.object({ t: v.literal('drop'), ref: Count, parcel: RandomId }),
  v.object({ t: v.literal('subscribe'), ref: Count, ...Subscription.entries }),
  v.object({ t: v.literal('unsubscribe'), ref: Count }),
  /** Its bytes are an RFC 3161 request. */
  v.object({ t: v.literal('stamp'), ref: Count }),
  v.object({ t: v.literal('ack'), seq: Count }),
  v.object({ t: v.literal('ping') }),
]);

export const RelayFrame = v.variant('t', [
  v.object({ t: v.literal('challenge'), v: v.string(), nonce: RandomId }),
  v.object({
    t: v.literal('welcome'),
    store: v.pipe(v.string(), v.maxLength(100)),
    keepsMs: Count,
    /** What the first release's relay cannot do: `track`, `parcels`, `devices`, `push` and `witness`. */
    can: v.optional(v.array(v.string())),
    /** With `push`: the public VAPID key. */
    pushKey: v.optional(v.pipe(v.string(), v.maxLength(100))),
  }),
  v.object({ t: v.literal('card'), ref: Count, card: v.optional(Card) }),
  v.object({ t: v.literal('stored'), ref: Count, seq: v.optional(Count) }),
  v.object({ t: v.literal('tracked'), ref: Count, waiting: v.boolean() }),
  /** With no bytes if the relay does not have it. */
  v.object({ t: v.literal('part'), ref: Count }),
  /** Its bytes are an RFC 3161 response. */
  v.object({ t: v.literal('stamped'), ref: Count }),
  v.object({ t: v.literal('envelope'), seq: Count }),
  v.object({ t: v.literal('pong') }),
  v.object({
    t: v.literal('refused'),
    ref: v.optional(Count),
    code: v.string(),
    message: v.string(),
    retryMs: v.optional(Count),
    card: v.optional(Card),
  }),
]);

export type ClientFrame = v.InferOutput<typeof ClientFrame>;
export type RelayFrame = v.InferOutput<typeof RelayFrame>;
export type Refusal = Extract<RelayFrame, { t: 'refused' }>;

const NEWLINE = 10;

/** One line of JSON, then any bytes. */
export function toFrame(head: object, bytes: Uint8Array = new Uint8Array()): Bytes {
  return concat([toBytes(`${JSON.stringify(head)}\n`), bytes]);
}

export function splitLine(frame: Uint8Array): [line: string, rest: Uint8Array] {
  const end = frame.indexOf(NEWLINE);
  return end < 0
    ? [toText(frame), new Uint8Array()]
    : [toText(frame.subarray(0, end)), frame.subarray(end + 1)];
}

/** Nothing if it is malformed. */
export function fromFrame<T>(
  schema: v.GenericSchema<unknown, T>,
  frame: Uint8Array,
): { head: T; bytes: Uint8Array } | undefined {
  try {
    const [line, bytes] = splitLine(frame);
    const head = wellFormed(schema, JSON.parse(line));
    return head && { head, bytes };
  } catch {
    return undefined;
  }
}

/** The origin is the one that the client dialled, so one relay cannot pass another's challenge on to it. */
export function challengeText(origin: string, nonce: string, user: string): string {
  return toCanonical({ v: RELAY_VERSION, origin, nonce, user });
}
