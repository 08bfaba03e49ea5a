/** Caches of a folder's look, which grow with it. */
const CACHE = /^(?:\.DS_Store|Thumbs\.db)$/i;
const SETTINGS = /^desktop\.ini$/i;
/** macOS keeps the attributes of a file or folder in one of the same name, after this. */
const ATTRIBUTES = '._';
const MAX_SMALL_BYTES = 65_536;

/**
 * Tells what macOS and Windows leave in a folder that has been opened or zipped. Nobody checks litter, so it is
 * nothing that could pass for a document: `._page.html` counts only if there is a `page.html`.
 */
export function litterAmong(paths: readonly string[]): (file: { name: string; size: number }) => boolean {
  const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
  const isSystem = (name: string): boolean => CACHE.test(name) || SETTINGS.test(name);
  const real = paths.filter((path) => !isSystem(nameOf(path)) && !nameOf(path).startsWith(ATTRIBUTES));
  const names = new Set(['.', ...real.flatMap((path) => path.split('/'))]);
  return ({ name: path, size }) => {
    const name = nameOf(path);
    const owner = name.startsWith(ATTRIBUTES) ? name.slice(ATTRIBUTES.length) : undefined;
    const small = owner === undefined ? SETTINGS.test(name) : names.has(owner) || isSystem(owner);
    return CACHE.test(name) || (small && size <= MAX_SMALL_BYTES);
  };
}
