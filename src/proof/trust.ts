import type { Party } from '../messages/statement.ts';
import { nameKey } from '../messages/username.ts';
import type { Signer, Verdict } from '../messages/verdict.ts';
import { quoted } from '../messages/visible.ts';
import type { Certifier } from './certificates.ts';
import type { CheckOptions } from './checkProof.ts';
import { describeLines } from './describe.ts';
import type { Manifest } from './format.ts';
import { spokenIn, type ProofLine } from './LineCheck.ts';
import type { ProofKeys } from './ProofKeys.ts';
import type { Report } from './Report.ts';
import { findBorrowers } from './sharedKeys.ts';

interface Evidence {
  lines: readonly ProofLine[];
  manifest: Manifest | undefined;
  keys: ProofKeys;
  certifier: Certifier;
}

/**
 * A proof is trusted if each statement's signer is. A key is trusted if it is given or certified, or if a
 * succession that both keys signed links it to one that is, and no other user has a claim to any of them.
 * An exporter who signed no statement vouches for no words.
 */
export async function judgeTrust(
  { lines, manifest, keys, certifier }: Evidence,
  {
    given,
    verified = [],
    awaited,
  }: Pick<CheckOptions, 'given' | 'verified'> & { awaited: readonly string[] },
  report: Report,
): Promise<Pick<Verdict, 'trust' | 'signers'>> {
  const pinned = [...given.fingerprints, ...verified];
  const borrowers = await findBorrowers(lines, manifest, keys, report);
  const signers = new Map<string, Signer>();
  /** Retired keys whose signatures count only as far as a record stands by them. */
  const doubted = new Set<string>();
  const rejected = new Set<string>();
  const spoken = spokenIn(lines);
  const unused = await unusedAmong(
    awaited,
    [...spoken.map(({ statement }) => statement.from), ...(manifest ? [manifest.exporter] : [])],
    keys,
  );
  const used = new Set(spoken.map(({ statement }) => statement.key));

  async function add({ id, name }: Party, fingerprint: string): Promise<void> {
    if (signers.has(id + fingerprint + name)) return;
    const keyring = await keys.keyring(id);
    const lineage = keyring?.keys.map((each) => each.fingerprint) ?? [];
    const own = lineage.includes(fingerprint) && !borrowers.has(id);
    const { vouchers, certifiedBy, refused } = await vouchersFor(
      name,
      own ? lineage.filter((each) => !isCastOff(each, id, keys)) : [],
      pinned,
      certifier,
      report,
    );
    const upTo = lineage.slice(0, lineage.indexOf(fingerprint) + 1).findLast((each) => vouchers.has(each));
    // While a given key goes unused, a bare record that points at another may be someone passing for its holder.
    const later = [...vouchers.keys()].find((each) => unused.length === 0 || used.has(each));
    const voucher = vouchers.get(upTo ?? later ?? '');
    // A contact is listed under their newest key, and may have been confirmed by an earlier one.
    const holders = [voucher ?? '', ...lineage].map((each) => given.holders?.[each]);
    const holder = voucher && certifiedBy === undefined ? holders.find(Boolean) : undefined;
    const misnamed = holder !== undefined && nameKey(holder) !== nameKey(name);
    const through = misnamed ? undefined : voucher;
    signers.set(id + fingerprint + name, {
      ...{ name, fingerprint, trusted: !!through },
      ...(through && { trustedThrough: through }),
      ...(through && certifiedBy && { certifiedBy }),
    });
    if (refused || borrowers.has(id)) rejected.add(fingerprint);

    const key = `The key ${fingerprint.slice(0, 16)} of ${quoted(name)}`;
    const status = keyring?.status(fingerprint) ?? 'current';
    // Whoever trusts only a later key may have been given it because this one was stolen.
    if (status === 'revoked' || (through && !upTo)) doubted.add(fingerprint);
    if (status !== 'current') report.remark(`key-${status}`, `${key} has since been ${status}.`);
    if (misnamed)
      report.remark(
        'other-name',
        `The signer who is called ${quoted(name)} here has the key of your contact ${quoted(holder)}.`,
      );
    if (!through && !refused)
      report.remark(
        'unknown-signer',
        `${key} is not one that you trust. Anyone can make a key with that name.`,
      );
  }

  for (const { statement } of spoken) await add(statement.from, statement.key);
  const allTrusted = signers.size > 0 && [...signers.values()].every((signer) => signer.trusted);
  const anyRejected = rejected.size > 0 || lines.some(({ dispute }) => dispute);
  const forwarded = new Set(
    lines.flatMap(({ forward }) =>
      forward && 'original' in forward ? forward.original.signers.flatMap((each) => each.keys) : [],
    ),
  );
  for (const key of unused)
    report.remark(
      'key-unused',
      forwarded.has(key)
        ? `The key ${key.slice(0, 16)} that you gave signed only what is forwarded here. Its holder has no part in this conversation.`
        : `The key ${key.slice(0, 16)} that you gave signed nothing in this proof. Whoever you expected may not be in it.`,
    );
  if (manifest) await add(manifest.exporter, manifest.key);

  // A thief could sign an early place in a chain anew, so only a chain that reaches the named statement settles it.
  const unconfirmed = lines
    .filter((each) => each.unconfirmed && doubted.has(each.claimed?.key ?? ''))
    .map(({ line }) => line);
  if (unconfirmed.length > 0) {
    const advice = 'Ask for a proof that runs up to the change of key.';
    const message = `A retired key signed ${describeLines(unconfirmed)}, and this proof does not lead from there to the statement that its owner stands by. ${advice}`;
    report.remark('key-unconfirmed', message, unconfirmed[0]);
  }
  const vouched = allTrusted && unconfirmed.length === 0 && !report.has('key-swapped');
  return {
    trust: anyRejected ? 'rejected' : vouched ? 'trusted' : 'unknown',
    signers: [...signers.values()],
  };
}

/** Whether another user is known to have given this key up. Beginning anew with it would shed that user's records. */
function isCastOff(key: string, user: string, keys: ProofKeys): boolean {
  return keys.users.known.some((keyring) => keyring.user !== user && keyring.status(key) !== 'current');
}

/** The given keys that are no signer's. */
async function unusedAmong(
  given: readonly string[],
  signers: readonly Party[],
  keys: ProofKeys,
): Promise<string[]> {
  const users = new Set(signers.map(({ id }) => id));
  const keyrings = await Promise.all([...users].map((user) => keys.keyring(user)));
  return [...new Set(given)].filter((key) => !keyrings.some((keyring) => keyring?.find(key)));
}

/**
 * For each of one user's keys that is trusted, the given fingerprint that vouches for it. A bad certificate refuses
 * them only if nothing else does.
 */
async function vouchersFor(
  name: string,
  lineage: readonly string[],
  given: readonly string[],
  certifier: Certifier,
  report: Report,
): Promise<{ vouchers: Map<string, string>; certifiedBy?: string; refused: boolean }> {
  const vouchers = new Map(lineage.filter((key) => given.includes(key)).map((key) => [key, key]));
  const pinned = vouchers.size > 0;
  let certifiedBy: string | undefined;
  let refused = false;
  for (const key of lineage) {
    const certification = await certifier(key);
    if (!certification) continue;
    report.pass(certification.findings);
    // The newest key's certificate decides, so a revoked one is not outweighed by that of a key before it.
    if (certification.trust !== 'unknown') refused = !pinned && certification.trust === 'rejected';
    if (certification.trust !== 'trusted') continue;
    if (!vouchers.has(key)) vouchers.set(key, certification.trustedThrough ?? key);
    certifiedBy = certification.certifiedBy;
    if (nameKey(certification.name) !== nameKey(name))
      report.remark(
        'other-name',
        `${quoted(name)} is a name that the signer chose. Their certificate says ${quoted(certification.name)}.`,
      );
  }
  return refused ? { vouchers: new Map(), refused } : { vouchers, certifiedBy, refused };
}
