import { CountersignError } from '../../error.ts';
import type { Box } from '../card.ts';
import { seal } from '../packet.ts';
import { RelayRefusal } from '../relays/Connection.ts';
import type { Way } from './Way.ts';

/** By mailbox, the relay's number for an envelope. */
export type Seqs = Record<string, number>;

type Destination = Pick<Way, 'session' | 'to'>;

function boxesAt({ session, to }: Destination): Box[] {
  return to.boxes.filter(({ mailbox }) => mailbox === to.id || session.can('devices'));
}

/** Leaves a packet for each of a person's devices. One is enough, since they pass on to each other what they lack. */
export async function deposit(
  destination: Destination,
  packet: Uint8Array,
  wake: string | false,
): Promise<Seqs> {
  const seqs: Seqs = {};
  const boxes = boxesAt(destination);
  const refusals: RelayRefusal[] = [];
  for (const box of boxes) {
    try {
      const seq = await destination.session.send(box.mailbox, await seal(packet, box), wake);
      if (seq !== undefined) seqs[box.mailbox] = seq;
    } catch (error) {
      if (!(error instanceof RelayRefusal) || destination.session.connection.isClosed) throw error;
      refusals.push(error);
    }
  }
  if (refusals.length < boxes.length) return seqs;
  throw refusals[0] ?? new CountersignError('bad-relay', 'This relay is too old to serve linked devices.');
}

/** Whether no device has collected it yet. Nothing if the relay does not say. */
export async function waitsForAll(destination: Destination, seqs: Seqs = {}): Promise<boolean | undefined> {
  for (const { mailbox } of boxesAt(destination)) {
    const waiting = await destination.session.isWaiting(mailbox, seqs[mailbox]);
    if (!waiting) return waiting;
  }
  return true;
}
