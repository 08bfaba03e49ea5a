import { chainOf } from '../messages/chain.ts';
import { chainName, type Keyring } from '../messages/Keyring.ts';
import { leadsTo, type Dispute, type History, type Signed } from './history.ts';

export interface Standing {
  dispute?: Dispute;
  /** If its key was given up: the statements that key records stand by, and through which this one is stood by. */
  restsOn: string[];
}

/** Whether a statement's signer stands by it: their key is current, its records name it, or they affirmed it since. */
export async function standingOf(history: History, signed: Signed, keyring: Keyring): Promise<Standing> {
  if (keyring.signed.length === 0) return { restsOn: [] };
  const recorded = await byRecords(history, signed, keyring);
  return (recorded.dispute && (await byAffirmation(history, signed, keyring))) ?? recorded;
}

async function byRecords(history: History, signed: Signed, keyring: Keyring): Promise<Standing> {
  const { from, to, device, key } = signed.statement;
  const since = keyring.rivalSince(key);
  if (since) return { dispute: { key: 'rival', since }, restsOn: [] };
  const restsOn: string[] = [];
  for (const { standsBy, time } of keyring.recordsOf(key)) {
    const name = await chainName(from.id, to.id, device);
    const last = standsBy.find(({ chain }) => chain === name);
    if (!last || !(await leadsTo(history, signed, last))) {
      const fate = keyring.status(key) === 'revoked' ? 'revoked' : 'replaced';
      return { dispute: { key: fate, since: time }, restsOn: [] };
    }
    restsOn.push(last.id);
  }
  return { restsOn };
}

/** An affirmation covers its target and all before it in that chain. Only a later key can give one. */
async function byAffirmation(
  history: History,
  signed: Signed,
  keyring: Keyring,
): Promise<Standing | undefined> {
  const age = ({ statement }: Signed): number =>
    keyring.keys.findIndex(({ fingerprint }) => fingerprint === statement.key);
  // Each key's affirmations are judged once, newest key first, so that a long line of them takes no long time.
  const later = (await history.affirmations())
    .filter((each) => each.statement.from.id === keyring.user && age(each) > age(signed))
    .sort((a, b) => age(b) - age(a));
  const standings = new Map<Signed, Standing>();
  /** What is affirmed is no surer than the affirmation, whose key may have been given up too. */
  async function coverOf(one: Signed): Promise<Standing | undefined> {
    for (const [each, standing] of standings)
      if (age(each) > age(one) && (await affirms(history, each, one))) return standing;
    return undefined;
  }
  for (const each of later) {
    const recorded = await byRecords(history, each, keyring);
    const standing = recorded.dispute ? await coverOf(each) : recorded;
    if (standing) standings.set(each, standing);
  }
  return coverOf(signed);
}

/** Whether an affirmation is about this statement, or about a later one of its chain. */
export async function affirms(history: History, affirmation: Signed, signed: Signed): Promise<boolean> {
  const { target: id = '' } = affirmation.statement;
  const target = await history.find(id);
  if (!target || chainOf(target) !== chainOf(signed.statement)) return false;
  return leadsTo(history, signed, { id, seq: target.seq });
}
