import { quoted } from '../messages/visible.ts';
import { unwitnessed } from '../rules/witnessed.ts';
import { describeLine } from './describe.ts';
import { spokenIn, type ProofLine } from './LineCheck.ts';
import type { Report } from './Report.ts';

/** Two lines of one chain, neither of which follows the other. */
export interface Fork {
  chain: string;
  lines: [earlier: ProofLine, later: ProofLine];
}

/** Another's two histories are evidence against them. The exporter's own could have been made for this proof. */
export function checkForks(
  lines: readonly ProofLine[],
  forks: readonly Fork[],
  exporter: string | undefined,
  report: Report,
): void {
  const alone = forks.length > 0 && exporter ? unwitnessed(spokenIn(lines), exporter) : undefined;
  const named = new Set<string>();
  for (const { chain, lines: both } of forks) {
    const [earlier, { line, claimed }] = both;
    const message = `${quoted(claimed?.from.name ?? '')} signed two histories: ${describeLine(line, claimed)} does not follow line ${earlier.line}, though both are of one chain.`;
    const excused = alone && (both.some(({ dispute }) => dispute) || !both.some(({ id }) => alone.has(id)));
    if (!excused) report.fault('forked', message, line);
    else if (!named.has(chain)) report.remark('forked', message, line);
    named.add(chain);
  }
}
