import type { Core } from '../stored/Core.ts';
import { sees, type View } from './groups.ts';
import { inspect, type Entry } from './inspection.ts';

/** The verified edits and withdrawals of a message, and the reactions and answers to any version of it, in order. */
export async function readAnnotations(core: Core, view: View, id: string): Promise<Entry[]> {
  const rows = await core.store.list('entries', { index: 'target', from: [id], to: [id] });
  if (rows.length === 0) return [];
  const annotations = (await inspect(core, rows)).filter(
    ({ verified, position, row }) => verified && !row?.held && sees(view, position),
  );
  const edits = annotations.flatMap(({ verified }) =>
    verified?.statement.type === 'edit' ? verified.id : [],
  );
  const further = await Promise.all(edits.map((edit) => readAnnotations(core, view, edit)));
  return [...annotations, ...further.flat()].sort((a, b) => a.position - b.position);
}
