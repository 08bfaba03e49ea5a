import { MAX_PART_BYTES, type ClientFrame, type RelayFrame } from '../sync/protocol.ts';
import type { Context } from './Context.ts';
import type { Depositor } from './Mailboxes.ts';
import type { RefusalCode } from './refusals.ts';

export type Request = Extract<ClientFrame, { ref: number }>;
export type Answer = { head: RelayFrame; bytes?: Uint8Array } | RefusalCode;

export interface Requester extends Depositor {
  /** The one that the connection is signed in to. */
  mailbox: string;
}

/** Does what a request asks. Only a lookup may come from someone who has not signed in. */
export async function answer(
  { mailboxes, observer, pusher, stamps }: Context,
  from: Requester,
  request: Request,
  bytes: Uint8Array,
): Promise<Answer> {
  const { ref } = request;
  switch (request.t) {
    case 'lookup':
      return { head: { t: 'card', ref, card: await mailboxes.card(request.id) } };
    case 'send': {
      const result = await mailboxes.put(request.to, bytes, from);
      if (typeof result !== 'number') return result;
      observer.envelopes.stored++;
      if (request.wake !== false)
        pusher?.onDeposit(request.to, { seq: result, from: from.user, tag: request.wake });
      return { head: { t: 'stored', ref, seq: result } };
    }
    case 'track':
      return {
        head: { t: 'tracked', ref, waiting: await mailboxes.waits(request.to, request.seq, from.user) },
      };
    case 'put': {
      if (bytes.length === 0 || bytes.length > MAX_PART_BYTES) return 'bad-part';
      const key = { owner: from.user, parcel: request.parcel, index: request.index };
      return (await mailboxes.putPart(key, bytes, from.address)) ?? { head: { t: 'stored', ref } };
    }
    case 'get':
      return { head: { t: 'part', ref }, bytes: await mailboxes.part(request) };
    case 'drop':
      await mailboxes.dropParcel(from.user, request.parcel);
      return { head: { t: 'stored', ref } };
    case 'stamp': {
      const response = (await stamps?.answer(bytes, from.address, 'socket')) ?? 'no-witness';
      return typeof response === 'string' ? response : { head: { t: 'stamped', ref }, bytes: response };
    }
    case 'subscribe':
      if (!pusher) return 'no-push';
      return (await pusher.subscribe(from.mailbox, request)) ?? { head: { t: 'stored', ref } };
    case 'unsubscribe':
      if (!pusher) return 'no-push';
      await pusher.unsubscribe(from.mailbox);
      return { head: { t: 'stored', ref } };
  }
}
