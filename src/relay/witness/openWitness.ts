import { CountersignError, messageOf } from '../../error.ts';
import type { Mailboxes } from '../Mailboxes.ts';
import type { Observer } from '../Observer.ts';
import { makeWitnessKey } from './makeWitnessKey.ts';
import { OwnWitness } from './OwnWitness.ts';
import { WitnessKey } from './WitnessKey.ts';

/** The store has the witness's fingerprint as the card of this id, which no user can have or look up. */
const CARD = 'witness';

export interface WitnessSettings {
  /** For a new certificate. */
  name: string;
  /** The operator's own, which the store is not given. */
  key?: WitnessKey;
  /** The fingerprint of a witness that the operator gives up. */
  replaces?: string;
}

/** The store's witness. People have chosen to trust its key, so another never takes its place unasked. */
export async function openWitness(
  mailboxes: Mailboxes,
  observer: Observer,
  { name, key: given, replaces }: WitnessSettings,
): Promise<OwnWitness> {
  const place = mailboxes.witnessKey;
  // The key is written before the fingerprint and read after it, so relays may start together.
  const known = await mailboxes.card(CARD);
  const expected = known === replaces ? undefined : known;
  const unlike = (problem: string): CountersignError =>
    new CountersignError(
      'invalid-key',
      `${problem} Bring back the key that people trust, or give it up with --witness-replaces ${expected ?? ''}.`,
    );

  let pem = given ? undefined : await place.read();
  if (!given && pem === undefined) {
    if (expected) throw unlike(`This store has had a witness, but its key is not in ${place.name}.`);
    pem = await place.keep(makeWitnessKey(name, Date.now()));
  }
  const key = given ?? new WitnessKey(pem ?? '');
  const { fingerprint } = key;
  if (expected && expected !== fingerprint) throw unlike('This store’s witness has had another key.');
  if (fingerprint === replaces)
    throw new CountersignError(
      'invalid-key',
      `The key to be replaced is still in ${given ? '--witness-key' : place.name}. Remove it first.`,
    );
  if (!key.isValidAt(Date.now()))
    throw new CountersignError(
      'bad-certificate',
      'The witness’s certificate has expired or is not valid yet. Check this machine’s clock.',
    );

  if (known !== fingerprint) {
    await mailboxes.putCard(CARD, fingerprint);
    observer.log('warn', 'new-witness', {
      fingerprint,
      advice: 'Back its key up. If this relay has had a witness before, nobody trusts this one yet.',
    });
  }
  observer.log('info', 'witness', { fingerprint });

  /** When NATS loses its data, the running relays hold the last copies of the key. */
  async function putBack(): Promise<void> {
    if (pem !== undefined && (await place.keep(pem)) !== pem) throw new Error('the store has another key');
    await mailboxes.putCard(CARD, fingerprint);
  }
  mailboxes.watch(CARD, (what) => {
    if (what === 'store')
      putBack().catch((error: unknown) =>
        observer.log('error', 'witness-not-kept', { cause: messageOf(error) }),
      );
  });
  return new OwnWitness(key);
}
