import type * as v from 'valibot';
import { SettingRow, wellFormed } from './schema.ts';
import type { Change, Store } from './Store.ts';

export async function readSetting<T>(
  store: Store,
  id: string,
  schema: v.GenericSchema<unknown, T>,
): Promise<T | undefined> {
  return wellFormed(schema, wellFormed(SettingRow, await store.get('settings', id))?.value);
}

export function setting(id: string, value: unknown): Change {
  return { table: 'settings', put: { id, value } };
}

/** The setting that holds a user's trust store. */
export const certificateStoreId = (user: string): string => `holdings/${user}`;
