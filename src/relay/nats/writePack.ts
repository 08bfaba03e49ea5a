import { randomId } from '../../crypto/bytes.ts';
import { envelopeHolding, type Holding } from '../limits/Holding.ts';
import type { Log } from './Log.ts';
import type { Deposit } from './Packer.ts';
import { PACK_ENVELOPES } from './records.ts';

interface Receiver {
  id: string;
  hasCard: boolean;
  /** Connected to this relay. */
  isHere: boolean;
}

/** Stores those that there is room for as one message, and answers each. */
export async function writePack(log: Log, to: Receiver, deposits: Deposit[]): Promise<void> {
  const { usage, bodies } = log.contents;
  const stray = !to.hasCard;
  const reserved: Holding[] = [];
  const admitted = deposits.filter(({ bytes, from, resolve }) => {
    const holding = envelopeHolding(to.id, bytes.length, from, stray);
    const full = usage.admit(holding);
    if (full) resolve(full);
    else reserved.push(holding);
    return !full;
  });
  if (admitted.length === 0) return;

  const key = randomId();
  const body = Buffer.concat(admitted.map(({ bytes }) => bytes));
  if (to.isHere) bodies.set(key, body);
  const envelopes = admitted.map(({ bytes, from }): [number, string, string] => [
    bytes.length,
    from.user,
    from.address,
  ]);
  const seq = await log.append(to.id, { t: 'pack', key, stray, envelopes }, body).finally(() => {
    // By now the record itself has been counted, or is not there.
    for (const holding of reserved) usage.remove(holding);
  });
  admitted.forEach(({ resolve }, index) => resolve(seq * PACK_ENVELOPES + index));
}
