import { useUsers } from './users.ts';

/** Users for a drop-down list, by id. Names that look alike carry the start of their fingerprint. */
export function useUserOptions(): [id: string, label: string][] {
  const { all, lookalikes } = useUsers();
  return all.map((user) => [
    user.id,
    lookalikes(user).length > 0 ? `${user.name} ${user.id.slice(0, 8)}` : user.name,
  ]);
}
