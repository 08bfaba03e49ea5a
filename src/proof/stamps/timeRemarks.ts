import { isMessage } from '../../messages/body.ts';
import { contradicts } from '../../messages/stamp.ts';
import type { Signer } from '../../messages/verdict.ts';
import { quoted } from '../../messages/visible.ts';
import { counts, retirementOf } from '../../rules/dating.ts';
import { describeLine, describeLines, describeSecond, describeTime } from '../describe.ts';
import { grouped } from '../grouped.ts';
import type { ProofLine } from '../LineCheck.ts';
import type { ProofKeys } from '../ProofKeys.ts';
import type { Report } from '../Report.ts';

const numbers = (lines: readonly ProofLine[]): string => describeLines(lines.map(({ line }) => line));

/** By when all of these are witnessed. */
const latestOf = (lines: readonly ProofLine[]): string =>
  lines.reduce((last, { witnessed }) => (witnessed && witnessed.time > last ? witnessed.time : last), '');

/** Says what the witnesses vouch for, and where that is at odds with a signer's own word. */
export async function remarkOnTimes(
  lines: readonly ProofLine[],
  signers: readonly Signer[],
  keys: ProofKeys,
  report: Report,
): Promise<void> {
  const signed = lines.filter((each) => each.signed);
  const dated = signed.filter(({ witnessed }) => counts(witnessed));
  for (const [witness, own] of grouped(signed, ({ witnessed }) => witnessed?.witness)) {
    if (!witness) continue;
    const [name, time, first] = [quoted(witness.name), describeSecond(latestOf(own)), own[0]?.line];
    if (witness.trustedThrough)
      report.remark(
        'witnessed',
        `Witnessed by ${name}, whom you trust, no later than ${time}: ${numbers(own)}.`,
        first,
      );
    else {
      const message = `A timestamp in the name of ${name} gives ${time} for ${numbers(own)}, but it does not count. ${witness.doubt ?? ''}`;
      report.remark('unknown-timestamp', message, first);
    }
  }
  for (const { line, claimed, witnessed } of dated) {
    if (!claimed || !witnessed) continue;
    const seen = `witnessed by ${quoted(witnessed.witness.name)} no later than ${describeSecond(witnessed.time)}`;
    if (claimed.type === 'answer')
      report.remark('witnessed', `The answer on line ${line} was ${seen}.`, line);
    if (contradicts(claimed.time, witnessed.time) && claimed.type !== 'receipt')
      report.remark(
        'time-contradicted',
        `The time that ${describeLine(line, claimed)} claims is contradicted: it was ${seen}. One of the two clocks was wrong.`,
        line,
      );
  }
  const rest = signed.filter(
    ({ claimed, witnessed }) => !counts(witnessed) && isMessage(claimed?.type ?? ''),
  );
  if (dated.length > 0 && rest.length > 0)
    report.remark(
      'unwitnessed',
      `No witness that you trust vouches for the time of ${numbers(rest)}.`,
      rest[0]?.line,
    );

  const byKey = grouped(signed, ({ claimed }) => claimed?.key);
  for (const signer of signers) {
    const own = byKey.get(signer.fingerprint);
    if (own?.every(({ witnessed }) => counts(witnessed))) signer.timestampedTime = latestOf(own);
  }
  for (const own of grouped(
    dated,
    ({ claimed }) => `${claimed?.from.id ?? ''} ${claimed?.key ?? ''}`,
  ).values())
    await remarkOnRetirement(own, keys, report);
}

/** `own` are witnessed lines of one key. The date of its retirement is only its owner's claim. */
async function remarkOnRetirement(own: readonly ProofLine[], keys: ProofKeys, report: Report): Promise<void> {
  const statement = own[0]?.claimed;
  const keyring = statement && (await keys.keyring(statement.from.id));
  const retired = keyring && retirementOf(keyring, statement.key);
  if (!retired) return;
  const [name, date] = [quoted(statement.from.name), describeTime(retired)];
  for (const each of own) each.beforeRetirement = latestOf([each]) <= retired;
  const remark = (code: Parameters<Report['remark']>[0], some: ProofLine[], rest: string): void => {
    if (!some[0]) return;
    const lead = `What the key of ${name} signed on ${numbers(some)} was witnessed no later than`;
    report.remark(code, `${lead} ${describeSecond(latestOf(some))}${rest}`, some[0].line);
  };
  const before = `, before they retired that key on ${date}.`;
  const [early, disowned] = [own.filter((each) => each.beforeRetirement), own.filter((each) => each.dispute)];
  remark(
    'witnessed-before-retirement',
    early.filter((each) => !each.dispute),
    before,
  );
  remark(
    'witnessed-before-retirement',
    early.filter((each) => each.dispute),
    `${before} They disowned it only afterwards.`,
  );
  remark(
    'retirement-unwitnessed',
    disowned.filter((each) => !each.beforeRetirement),
    `. They say that they retired that key on ${date}, and no witness vouches for that date.`,
  );
}
