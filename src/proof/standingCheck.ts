import { quoted } from '../messages/visible.ts';
import type { Dispute, History } from '../rules/history.ts';
import { standingOf } from '../rules/standing.ts';
import { describeLines, describeTime } from './describe.ts';
import type { Fork } from './forkCheck.ts';
import { historyOf } from './historyOf.ts';
import type { ProofLine } from './LineCheck.ts';
import type { ProofKeys } from './ProofKeys.ts';
import type { Report } from './Report.ts';

const FATES: Record<Dispute['key'], string> = {
  replaced: 'replaced the key that signed there',
  revoked: 'revoked the key that signed there',
  rival: 'has two histories of keys, went on with the other one',
};

/**
 * Marks the lines that their signers have disowned, and names each dispute. The lines themselves stay evidence.
 * `history` goes by links wherever a chain is broken.
 */
export async function checkStanding(
  lines: readonly ProofLine[],
  history: History,
  forks: readonly Fork[],
  keys: ProofKeys,
  report: Report,
): Promise<void> {
  const disputes = new Map<string, number[]>();
  // A gap does not show that a line was disowned, as a fork does. It only leaves that open.
  const byNumbers = historyOf(lines, new Set(forks.map(({ chain }) => chain)));
  const ids = new Set(lines.map(({ id }) => id));
  for (const each of lines) {
    const { id, claimed: statement } = each;
    const keyring = statement && each.signed && (await keys.keyring(statement.from.id));
    if (!keyring) continue;
    const shown = await standingOf(history, { id, statement }, keyring);
    const dispute = shown.dispute && (await standingOf(byNumbers, { id, statement }, keyring)).dispute;
    each.unconfirmed = !dispute && (!!shown.dispute || shown.restsOn.some((tip) => !ids.has(tip)));
    if (!dispute) continue;
    each.dispute = dispute;
    const story = `${quoted(statement.from.name)} ${FATES[dispute.key]} on ${describeTime(dispute.since)}`;
    const disputed = disputes.get(story) ?? [];
    disputes.set(story, disputed);
    disputed.push(each.line);
  }
  for (const [story, disputed] of disputes) {
    const message = `Disputed: ${describeLines(disputed)}. The signature holds, but ${story}, by their own clock, and nothing here shows that they stand by it.`;
    report.remark('key-retired', message, disputed[0]);
  }
}
