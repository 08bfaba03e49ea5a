import { concat } from '../../crypto/bytes.ts';

interface Reference {
  $bytes: [start: number, end: number];
}

/** A row as JSON, with its byte arrays side by side in one blob, so that media is not spelt out. */
export function pack(row: object): [json: string, blob: Uint8Array] {
  const parts: Uint8Array[] = [];
  let length = 0;
  const json = JSON.stringify(row, function (this: Record<string, unknown>, name): unknown {
    // The value that is handed in has been through `toJSON`, which a Buffer has.
    const value = this[name];
    if (typeof value === 'function' || value instanceof CryptoKey)
      throw new Error('a value cannot be stored');
    if (!(value instanceof Uint8Array)) return value;
    parts.push(value);
    return { $bytes: [length, (length += value.length)] } satisfies Reference;
  });
  return [json, concat(parts)];
}

/** Like any damaged row, one that cannot be read comes back without the shape that its reader checks for. */
export function unpack(json: unknown, blob: Uint8Array): unknown {
  try {
    return JSON.parse(String(json), (_, value: Partial<Reference> | null) =>
      value?.$bytes ? blob.slice(...value.$bytes) : value,
    );
  } catch {
    return {};
  }
}
