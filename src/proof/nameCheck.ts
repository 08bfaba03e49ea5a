import { rosterOf } from '../messages/body.ts';
import { shapesOf } from '../messages/lookalikes.ts';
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
  if (sharesAName(lines, names)) {
    report.remark(
      'same-name',
      'Two different users here have the same name, or names that look alike. Tell them apart by their fingerprints.',
    );
  }
}

/** Names on withheld lines and in rosters bind nobody, but a reader sees them all the same. */
function sharesAName(lines: readonly ProofLine[], names: ReadonlyMap<string, string>): boolean {
  const parties = lines.flatMap(({ claimed, signed, content }) =>
    claimed && signed ? [claimed.from, ...(rosterOf(content)?.members ?? [])] : [],
  );
  const all = [...[...names].map(([id, name]) => ({ id, name })), ...parties];
  const bearers = new Map<string, string>();
  for (const { id, name } of new Map(all.map((each) => [each.id + each.name, each])).values())
    for (const shape of [nameKey(name), ...shapesOf(name)]) {
      if ((bearers.get(shape) ?? id) !== id) return true;
      bearers.set(shape, id);
    }
  return false;
}
