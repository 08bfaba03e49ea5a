import { CountersignError, messageOf } from '../../error.ts';
import type { Mailboxes } from '../Mailboxes.ts';
import type { Observer } from '../Observer.ts';
import { makeWitnessKey } from './makeWitnessKey.ts';
import { OwnWitness } from './OwnWitness.ts';
import { patiently } from './patiently.ts';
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

export interface OpenedWitness {
  witness: OwnWitness;
  fingerprint: string;
  /** To this store. */
  isNew: boolean;
}

/** The store's witness. People have chosen to trust its key, so another never takes its place unasked. */
export async function openWitness(
  mailboxes: Mailboxes,
  observer: Observer,
  { name, key: given, replaces }: WitnessSettings,
): Promise<OpenedWitness> {
  const place = mailboxes.witnessKey;
  // The key is written before the fingerprint and read after it, so relays may start together.
  const known = await patiently(() => mailboxes.card(CARD));
  const expected = known === replaces ? undefined : known;

  let pem = given ? undefined : await place.read();
  if (!given && pem === undefined) {
    if (expected) throw lost(`This store has had a witness, but its key is not in ${place.name}.`, expected);
    pem = await place.keep(makeWitnessKey(name, Date.now()));
  }
  const key = given ?? new WitnessKey(pem ?? '', place.name);
  const { fingerprint } = key;
  if (expected && expected !== fingerprint) throw lost('This store’s witness has had another key.', expected);
  if (fingerprint === replaces)
    throw new CountersignError(
      'invalid-key',
      `The key to be replaced is still in ${key.source}. Remove it first.`,
    );
  if (!key.isValidAt(Date.now()))
    throw new CountersignError(
      'bad-certificate',
      `By this machine’s clock, the certificate in ${key.source} has expired or is not valid yet.`,
    );

  if (known !== fingerprint) await patiently(() => mailboxes.putCard(CARD, fingerprint));
  mailboxes.watch(CARD, (what) => {
    if (what === 'store') void putBack(mailboxes, observer, fingerprint, pem);
  });
  return { witness: new OwnWitness(key), fingerprint, isNew: known !== fingerprint };
}

/** When NATS loses its data, the running relays hold the last copies of the key. */
async function putBack(
  mailboxes: Mailboxes,
  observer: Observer,
  fingerprint: string,
  pem?: string,
): Promise<void> {
  try {
    if (pem !== undefined && (await mailboxes.witnessKey.keep(pem)) !== pem)
      throw new Error('the store has another key');
    await patiently(() => mailboxes.putCard(CARD, fingerprint));
  } catch (error) {
    observer.log('error', 'witness-not-kept', { cause: messageOf(error) });
  }
}

function lost(problem: string, fingerprint: string): CountersignError {
  return new CountersignError(
    'invalid-key',
    `${problem} Bring back the key that people trust, or give it up with --witness-replaces ${fingerprint}.`,
  );
}
