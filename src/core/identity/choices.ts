import type { Rows } from '../../storage/schema.ts';
import type { Core } from '../stored/Core.ts';

type OfChats = 'muted' | 'pinned' | 'markedUnread' | 'archived';
type Chosen = Partial<
  Pick<Rows['users'], OfChats | 'receipts' | 'verified' | 'nicknames' | 'contacts' | 'moved'>
>;

/** Changes a user's own choices, which nobody signs. */
export function updateUser(
  { store, directory }: Core,
  id: string,
  change: (row: Rows['users']) => Chosen | Promise<Chosen>,
): Promise<void> {
  return store.exclusive(async () => {
    const row = await directory.row(id);
    await store.write([{ table: 'users', put: { ...row, ...(await change(row)) } }]);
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
