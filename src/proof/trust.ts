import type { Party } from '../messages/statement.ts';
import { nameKey } from '../messages/username.ts';
import type { Signer, Verdict } from '../messages/verdict.ts';
import { quoted } from '../messages/visible.ts';
import type { Certifier } from './certificates.ts';
import { describeLines } from './describe.ts';
import type { Manifest } from './format.ts';
import type { ProofLine } from './LineCheck.ts';
import type { ProofKeys } from './ProofKeys.ts';
import type { Report } from './Report.ts';

interface Evidence {
  lines: readonly ProofLine[];
  manifest: Manifest | undefined;
  keys: ProofKeys;
  certifier: Certifier;
}

/**
 * A proof is trusted if each statement's signer is. A key is trusted if it is given or certified, or if a
 * succession that both keys signed links it to one that is.
 * An exporter who signed no statement vouches for no words.
 */
export async function judgeTrust(
  { lines, manifest, keys, certifier }: Evidence,
  given: readonly string[],
  report: Report,
): Promise<Pick<Verdict, 'trust' | 'signers'>> {
  const signers = new Map<string, Signer>();
  /** Retired keys whose signatures count only as far as a record stands by them. */
  const doubted = new Set<string>();
  const rejected = new Set<string>();
  async function add({ id, name }: Party, fingerprint: string): Promise<void> {
    if (signers.has(fingerprint + name)) return;
    const keyring = await keys.keyring(id);
    const lineage = keyring?.keys.map((each) => each.fingerprint) ?? [];
    const { trusted, certifiedBy, refused } = await standingOf(name, lineage, { given, certifier }, report);
    const signer = { name, fingerprint, trusted: trusted.size > 0, ...(certifiedBy && { certifiedBy }) };
    if (refused) rejected.add(fingerprint);
    signers.set(fingerprint + name, signer);
    const key = `The key ${fingerprint.slice(0, 16)} of ${quoted(name)}`;
    const status = keyring?.status(fingerprint) ?? 'current';
    const vouchedFor = lineage.slice(0, lineage.indexOf(fingerprint) + 1).some((each) => trusted.has(each));
    // Whoever trusts only a later key may have been given it because this one was stolen.
    if (status === 'revoked' || (signer.trusted && !vouchedFor)) doubted.add(fingerprint);
    if (status !== 'current') report.remark(`key-${status}`, `${key} has since been ${status}.`);
    if (!signer.trusted && !refused)
      report.remark(
        'unknown-signer',
        `${key} is not one that you trust. Anyone can make a key with that name.`,
      );
  }

  for (const { claimed, signed } of lines) if (claimed && signed) await add(claimed.from, claimed.key);
  const allTrusted = signers.size > 0 && [...signers.values()].every((signer) => signer.trusted);
  const anyRejected = rejected.size > 0 || report.has('key-retired');
  if (manifest) await add(manifest.exporter, manifest.key);

  const unconfirmed = unconfirmedLines(lines, doubted);
  if (unconfirmed.length > 0) {
    const advice = 'Ask for a proof that runs up to the change of key.';
    const message = `A retired key signed ${describeLines(unconfirmed)}, and this proof ends before the statement that its owner stands by. ${advice}`;
    report.remark('key-unconfirmed', message, unconfirmed[0]);
  }
  const vouched = allTrusted && unconfirmed.length === 0 && !report.has('key-swapped');
  return {
    trust: anyRejected ? 'rejected' : vouched ? 'trusted' : 'unknown',
    signers: [...signers.values()],
  };
}

/** Which of one user's keys are trusted. A bad certificate refuses them only if nothing else vouches for them. */
async function standingOf(
  name: string,
  lineage: readonly string[],
  { given, certifier }: { given: readonly string[]; certifier: Certifier },
  report: Report,
): Promise<{ trusted: Set<string>; certifiedBy?: string; refused: boolean }> {
  const trusted = new Set(lineage.filter((key) => given.includes(key)));
  const pinned = trusted.size > 0;
  let certifiedBy: string | undefined;
  let refused = false;
  for (const key of lineage) {
    const certification = await certifier(key);
    if (!certification) continue;
    report.pass(certification.findings);
    // The newest key's certificate decides, so a revoked one is not outweighed by that of a key before it.
    if (certification.trust !== 'unknown') refused = !pinned && certification.trust === 'rejected';
    if (certification.trust !== 'trusted') continue;
    trusted.add(key);
    certifiedBy = certification.certifiedBy;
    if (nameKey(certification.name) !== nameKey(name))
      report.remark(
        'other-name',
        `${quoted(name)} is a name that the signer chose. Their certificate says ${quoted(certification.name)}.`,
      );
  }
  return refused ? { trusted: new Set(), refused } : { trusted, certifiedBy, refused };
}

/** A thief could sign an early place in a chain anew, so only a chain that reaches the named statement settles it. */
function unconfirmedLines(lines: readonly ProofLine[], doubted: ReadonlySet<string>): number[] {
  const ids = new Set(lines.map(({ id }) => id));
  return lines
    .filter(
      ({ claimed, standsOn }) => claimed && doubted.has(claimed.key) && standsOn?.some((id) => !ids.has(id)),
    )
    .map(({ line }) => line);
}
