import { claimsForward } from '../messages/body.ts';
import { lookalikesAmong } from '../messages/lookalikes.ts';
import { quoted } from '../messages/visible.ts';
import { checkForward } from '../rules/forward/checkForward.ts';
import type { Forwarded, ForwardedSigner, Signing } from '../rules/forward/Forwarded.ts';
import type { CheckOptions } from './checkProof.ts';
import { describeLine } from './describe.ts';
import type { ProofLine } from './LineCheck.ts';
import type { ProofKeys } from './ProofKeys.ts';
import type { Report } from './Report.ts';

/**
 * A forged forward is still what its sender signed, so it leaves a proof intact. And trust in a proof says nothing of
 * those who signed inside a forward: each is judged apart, by the given keys.
 */
export async function checkForwards(
  lines: readonly ProofLine[],
  keys: ProofKeys,
  { given, verified = [] }: Pick<CheckOptions, 'given' | 'verified'>,
  report: Report,
): Promise<void> {
  const claims = lines.filter(({ content }) => content && claimsForward(content));
  if (claims.length === 0) return;
  const known = await keys.keyrings();
  const pinned = [...given.fingerprints, ...verified];
  const people = new Map(
    lines.flatMap(({ claimed, content }) => (claimed && content ? [[claimed.from.id, claimed.from]] : [])),
  );
  const lookalikes = lookalikesAmong([...people.values()]);
  /** A trusted key vouches for its holder, and not for another name that they take in a forward. */
  const isOwnName = ({ id, name, keys: all }: ForwardedSigner): boolean =>
    [people.get(id)?.name, ...all.map((key) => given.holders?.[key])].every(
      (each) => (each ?? name) === name,
    ) &&
    (people.has(id) || lookalikes({ id, name }).length === 0);
  for (const each of claims) {
    const { line, claimed, content } = each;
    const { original, fault } = (content && (await checkForward(content, known))) ?? {};
    if (!original) {
      each.forward = { fault: fault ?? '' };
      const message = `The forward on ${describeLine(line, claimed)} does not check out, so it is only its sender’s words. ${fault ?? ''}`;
      report.remark('forged-forward', message, line);
      continue;
    }
    const signings = [
      ...original.versions,
      ...original.answers,
      ...(original.withdrawal ? [original.withdrawal] : []),
    ];
    const trusted = original.signers
      .filter(({ id }) => signings.every((one) => one.from.id !== id || isVouched(original, one, pinned)))
      .filter(isOwnName)
      .map(({ id }) => id);
    const namesakes = original.signers.flatMap((signer) => (isOwnName(signer) ? [] : signer.id));
    each.forward = { original, trusted, namesakes };
    const who = ({ from, key, doubt }: Signing): string =>
      `${quoted(from.name)} (key ${key.slice(0, 16)}, ${doubt?.standing ?? (trusted.includes(from.id) ? 'trusted' : 'not confirmed')})`;
    const answers = original.answers.map((one) => `${who(one)} answered`).slice(0, 10);
    const story = [`${who(original)} signed in another chat`, ...answers].join(', and that ');
    report.remark('forwarded', `Line ${line} passes on a message that ${story}.`, line);
  }
}

/** Only a key that is given, or one that it has handed over to. Anyone can point a record at a later key. */
function isVouched({ signers }: Forwarded, { from, key }: Signing, pinned: readonly string[]): boolean {
  const { keys = [], borrows } = signers.find(({ id }) => id === from.id) ?? {};
  return !borrows && keys.slice(0, keys.indexOf(key) + 1).some((each) => pinned.includes(each));
}
