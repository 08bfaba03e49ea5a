import type { Party } from '../messages/statement.ts';
import { nameKey } from '../messages/username.ts';
import { quoted } from '../messages/visible.ts';
import type { ProofLine } from './LineCheck.ts';
import type { Report } from './Report.ts';

/** A user has one name for life. Without this, one side could sign a line under the other's name with their own key. */
export function checkNames(lines: readonly ProofLine[], exporter: Party | undefined, report: Report): void {
  const names = new Map<string, string>();
  function note({ id, name }: Party, line?: number): void {
    const earlier = names.get(id) ?? name;
    names.set(id, earlier);
    if (earlier === name) return;
    report.fault(
      'name-changed',
      `${line ? `Line ${line}` : 'The manifest'} gives the name ${quoted(name)} to the user who is elsewhere ${quoted(earlier)}.`,
      line,
    );
  }

  for (const { line, claimed, signed, withheld } of lines) {
    // A group keeps the place of a statement under a false name, if another member has signed after it.
    if (!claimed || !signed || (withheld && claimed.to.roster !== undefined)) continue;
    note(claimed.from, line);
    if (claimed.to.roster === undefined) note(claimed.to, line);
  }
  if (exporter) note(exporter);
  if (new Set([...names.values()].map(nameKey)).size < names.size) {
    report.remark(
      'same-name',
      'Two different users here have the same name. Tell them apart by their fingerprints.',
    );
  }
}
