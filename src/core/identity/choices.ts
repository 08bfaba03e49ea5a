import type { Rows } from '../../storage/schema.ts';
import type { Core } from '../stored/Core.ts';

/** Changes a user's own choices, which nobody signs. */
export function updateUser(
  { store, directory }: Core,
  id: string,
  change: (
    row: Rows['users'],
  ) => Partial<Pick<Rows['users'], 'receipts' | 'verified' | 'muted' | 'contacts' | 'moved'>>,
): Promise<void> {
  return store.exclusive(async () => {
    const row = await directory.row(id);
    await store.write([{ table: 'users', put: { ...row, ...change(row) } }]);
  });
}

export function setRelation(
  core: Core,
  id: string,
  contact: string,
  relation: Rows['users']['contacts'][string],
): Promise<void> {
  return updateUser(core, id, ({ contacts }) => ({ contacts: { ...contacts, [contact]: relation } }));
}
