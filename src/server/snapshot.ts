import { isBytes, toBytes } from '../crypto/bytes.ts';

/** A call waits for its turn, and meanwhile the caller may change what they handed in. Nothing is checked yet. */
export function snapshot<T>(value: T, depth = 2): T {
  if (isBytes(value)) return toBytes(value).slice() as T;
  if (Array.isArray(value)) return value.slice() as T;
  if (depth === 0 || typeof value !== 'object' || !value || value instanceof Blob) return value;
  const copy: Record<string, unknown> = { ...(value as object) };
  for (const key of ['file', 'bytes', 'withhold'])
    if (key in copy) copy[key] = snapshot(copy[key], depth - 1);
  return copy as T;
}
