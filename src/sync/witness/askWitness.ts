import { toBase64 } from '../../crypto/bytes.ts';
import type { NotedStamp } from '../../core/stored/stamps.ts';
import { CountersignError } from '../../error.ts';
import type { Session } from '../relays/Session.ts';
import type { Clock } from '../time/Clock.ts';
import { within } from '../time/within.ts';

/** Longer than a relay waits for an outside authority, so that its reason gets here. */
const PATIENCE_MS = 20_000;
const FAR_MS = 3_600_000;

export interface Testimony extends Pick<NotedStamp, 'token' | 'hint'> {
  fingerprint: string;
  /** In Base64. */
  certificate: string;
  /** Its clock is far from this device's. Either may be the wrong one, so the token is kept all the same. */
  offClock: boolean;
}

/** Has a relay's witness date a hash. It takes none of sync's turns, so no mail waits for it. */
export async function askWitness({ connection }: Session, clock: Clock, hash: string): Promise<Testimony> {
  const [{ StampRequest }, { hintOf }] = await Promise.all([
    import('../../documents/cms/stampRequest.ts'),
    import('../../documents/cms/checkStamps.ts'),
  ]);
  const request = new StampRequest(hash);
  const answer = await within(clock, PATIENCE_MS, connection.request({ t: 'stamp' }, request.der));
  if (!answer) throw new CountersignError('witness-failed', 'The relay’s witness did not answer in time.');
  const token = await request.tokenIn(answer.bytes, new Date(clock.now()));
  return {
    token: toBase64(token.der),
    hint: await hintOf(token),
    fingerprint: token.witness.fingerprint,
    offClock: Math.abs(Date.parse(token.time) - clock.now()) > FAR_MS,
    certificate: toBase64(token.certificate),
  };
}
