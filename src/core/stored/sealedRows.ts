import { toText, type Bytes } from '../../crypto/bytes.ts';
import { SealedRow, wellFormed } from '../../storage/schema.ts';
import type { Change } from '../../storage/Store.ts';
import type { Core } from './Core.ts';

/** What a row's id is prefixed with to make the label that it is sealed under. */
const LABELS = { drafts: 'draft', deliveries: 'delivery', inbox: 'inbox', media: 'media' } as const;

type SealedTable = keyof typeof LABELS;

export async function sealRow(
  { vault }: Core,
  table: SealedTable,
  id: string,
  data: string | Uint8Array,
): Promise<Change> {
  return { table, put: { id, data: await vault.seal(`${LABELS[table]}/${id}`, data) } } as Change;
}

/** Nothing if the row is absent, or not as it was sealed. */
export async function openRow(
  { vault }: Core,
  table: SealedTable,
  stored: unknown,
): Promise<Bytes | undefined> {
  const row = wellFormed(SealedRow, stored);
  return row && vault.open(`${LABELS[table]}/${row.id}`, row.data);
}

export async function openJsonRow(core: Core, table: SealedTable, stored: unknown): Promise<unknown> {
  const bytes = await openRow(core, table, stored);
  return bytes && JSON.parse(toText(bytes));
}
