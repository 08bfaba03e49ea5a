import type { Core } from '../../core/stored/Core.ts';

const shown = new WeakMap<Core, Map<string, Map<string, string>>>();

/**
 * For each edited request, the version whose words a Server last gave to one user. An item keeps its id when it is edited, so
 * the id alone does not say what the caller has read.
 */
export function shownVersions(core: Core, user: string): Map<string, string> {
  const users = shown.get(core) ?? new Map<string, Map<string, string>>();
  const versions = users.get(user) ?? new Map<string, string>();
  shown.set(core, users.set(user, versions));
  return versions;
}
