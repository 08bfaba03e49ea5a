import type { Statement } from '../messages/statement.ts';
import { quoted } from '../messages/visible.ts';

/** Points at a statement in words, as in `line 3 (text from “Ada”, 2030-01-01 09:30 UTC)`. */
export function describeLine(line: number, statement?: Statement): string {
  if (!statement) return `line ${line}`;
  const { type, from, time } = statement;
  return `line ${line} (${type} from ${quoted(from.name)}, ${describeTime(time)})`;
}

export function describeTime(time: string): string {
  return `${time.slice(0, 16).replace('T', ' ')} UTC`;
}

/** For a witness's “no later than”, which must not be rounded down. */
export function describeSecond(time: string): string {
  return `${time.slice(0, 19).replace('T', ' ')} UTC`;
}

/** As in `2, 5–9`. A long list is cut short. */
export function describeLines(lines: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const line of lines) {
    const run = runs.at(-1);
    if (run?.[1] === line - 1) run[1] = line;
    else runs.push([line, line]);
  }
  const shown = runs
    .slice(0, 20)
    .map(([first, last]) => (first === last ? String(first) : `${first}–${last}`));
  return `${lines.length === 1 ? 'line' : 'lines'} ${shown.join(', ')}${runs.length > 20 ? ' and more' : ''}`;
}
