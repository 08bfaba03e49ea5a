import { sha256 } from '../../crypto/sha256.ts';
import { expected } from '../../error.ts';
import { chatOf } from '../../messages/chain.ts';
import { parseStatement, type Statement } from '../../messages/statement.ts';
import { EntryRow, wellFormed, type Rows } from '../../storage/schema.ts';
import type { Store } from '../../storage/Store.ts';

export const bodyLabel = (id: string): string => `body/${id}`;

export async function findEntry(store: Store, id: string): Promise<Rows['entries'] | undefined> {
  const [row] = await store.list('entries', { index: 'id', from: [id], to: [id] });
  return wellFormed(EntryRow, row);
}

/** 0 if there is no such statement. */
export async function positionOf(store: Store, id: string | undefined): Promise<number> {
  return (id ? await findEntry(store, id) : undefined)?.position ?? 0;
}

/** Only if it is the statement that the row is filed under. */
export async function statementIn(row: Rows['entries']): Promise<Statement | undefined> {
  try {
    const statement = parseStatement(row.statement);
    return chatOf(statement) === row.chat && (await sha256(row.statement)) === row.id ? statement : undefined;
  } catch (error) {
    expected(error);
    return undefined;
  }
}

/** An IV and a tag. */
const SEALED_EMPTY_BYTES = 28;

export function isBodiless({ body }: Rows['entries']): boolean {
  return body.length === SEALED_EMPTY_BYTES;
}

/** Whether its body never came. The first release did not mark the disowned statements that it kept without one. */
export function awaitsBody(row: Rows['entries'], disputed: boolean): boolean {
  const marked = row.lacking ?? row.early ?? (disputed && row.arrived === undefined);
  return marked && isBodiless(row);
}
