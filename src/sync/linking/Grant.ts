import * as v from 'valibot';
import { CountersignError } from '../../error.ts';
import { DeviceName } from '../own/handover.ts';
import { Arrival } from '../siblings/arrival.ts';

/** All that a new device needs to join. The rest comes as mail between the two. */
export const Grant = v.object({
  card: v.string(),
  privateKey: v.string(),
  names: v.record(v.string(), DeviceName),
  arrival: Arrival,
});

export type Grant = v.InferOutput<typeof Grant>;

/** What the card of a request says that it `can` do, which is how the old device learns what became of it. */
export const STATES = { open: 'link', linked: 'linked', withdrawn: 'withdrawn' } as const;

export function tooOld(): CountersignError {
  return new CountersignError(
    'bad-relay',
    'This relay is too old to serve linked devices. Ask its operator to upgrade it.',
  );
}
