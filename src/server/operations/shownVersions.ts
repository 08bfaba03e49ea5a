import type { Core } from '../../core/stored/Core.ts';

const shown = new WeakMap<Core, Map<string, string>>();

/**
 * For each edited request, the version whose words a Server last gave out. An item keeps its id when it is edited, so
 * the id alone does not say what the caller has read.
 */
export function shownVersions(core: Core): Map<string, string> {
  const versions = shown.get(core) ?? new Map<string, string>();
  shown.set(core, versions);
  return versions;
}
