import type { Party } from '../messages/statement.ts';
import type { Signer, Verdict } from '../messages/verdict.ts';
import { quoted } from '../messages/visible.ts';
import { describeLines } from './describe.ts';
import type { Manifest } from './format.ts';
import type { ProofLine } from './LineCheck.ts';
import type { ProofKeys } from './ProofKeys.ts';
import type { Report } from './Report.ts';

interface Evidence {
  lines: readonly ProofLine[];
  manifest: Manifest | undefined;
  keys: ProofKeys;
}

/**
 * A proof is trusted if each statement's signer is. A key is trusted if it is given, or if a succession that
 * both keys signed links it to one that is. An exporter who signed no statement vouches for no words.
 */
export async function judgeTrust(
  { lines, manifest, keys }: Evidence,
  trusted: ReadonlySet<string>,
  report: Report,
): Promise<Pick<Verdict, 'trust' | 'signers'>> {
  const signers = new Map<string, Signer>();
  async function add({ id, name }: Party, fingerprint: string): Promise<void> {
    if (signers.has(fingerprint + name)) return;
    const keyring = await keys.keyring(id);
    const signer = {
      name,
      fingerprint,
      trusted: !!keyring?.keys.some((key) => trusted.has(key.fingerprint)),
    };
    signers.set(fingerprint + name, signer);
    const key = `The key ${fingerprint.slice(0, 16)} of ${quoted(name)}`;
    const status = keyring?.status(fingerprint) ?? 'current';
    if (status !== 'current') report.remark(`key-${status}`, `${key} has since been ${status}.`);
    if (!signer.trusted)
      report.remark(
        'unknown-signer',
        `${key} is not one that you trust. Anyone can make a key with that name.`,
      );
  }

  for (const { claimed, signed } of lines) if (claimed && signed) await add(claimed.from, claimed.key);
  const allTrusted = signers.size > 0 && [...signers.values()].every((signer) => signer.trusted);
  if (manifest) await add(manifest.exporter, manifest.key);

  const unconfirmed = unconfirmedLines(lines);
  if (unconfirmed.length > 0) {
    const advice = 'Ask for a proof that runs up to the revocation.';
    const message = `A revoked key signed ${describeLines(unconfirmed)}, and this proof ends before the statement that its owner stands by. ${advice}`;
    report.remark('key-revoked', message, unconfirmed[0]);
  }
  const vouched = allTrusted && unconfirmed.length === 0 && !report.has('key-swapped');
  return {
    trust: report.has('key-retired') ? 'rejected' : vouched ? 'trusted' : 'unknown',
    signers: [...signers.values()],
  };
}

/** A thief could sign an early place in a chain anew, so only a chain that reaches the named statement settles it. */
function unconfirmedLines(lines: readonly ProofLine[]): number[] {
  const ids = new Set(lines.map(({ id }) => id));
  return lines.filter(({ standsOn }) => standsOn?.some((id) => !ids.has(id))).map(({ line }) => line);
}
