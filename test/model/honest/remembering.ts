const LIMIT = 20_000;

/** A module in which one pure function is run once for each input. A history checks each statement hundreds of times. */
export async function remembering(original, name, keyOf) {
  const module = await original();
  const results = new Map();
  function remembered(...inputs) {
    const key = keyOf(...inputs);
    if (results.size > LIMIT) results.clear();
    if (!results.has(key)) results.set(key, module[name](...inputs));
    return results.get(key);
  }
  return { ...module, [name]: remembered };
}

export const exactly = (data) =>
  typeof data === 'string'
    ? Buffer.from(data).toString('latin1')
    : Buffer.from(data.buffer, data.byteOffset, data.length).toString('latin1');

const handles = new WeakMap();
let count = 0;

export function numberOf(handle) {
  if (!handles.has(handle)) handles.set(handle, ++count);
  return handles.get(handle);
}
