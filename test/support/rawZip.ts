import { crc32, deflateRawSync } from 'node:zlib';

// No library writes the archives that a dishonest party would, so these are put together field by field.

export const joined = (...parts) => Buffer.concat(parts.flat().map((part) => Buffer.from(part)));

/** Little-endian numbers. `widths` has a digit for each, its number of bytes. */
export function numbers(widths, ...values) {
  return joined(
    values.map((value, index) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(value));
      return bytes.subarray(0, Number(widths[index]));
    }),
  );
}

export const field = (type, data) => joined(numbers('22', type, data.length), data);
export const unicodePath = (raw, name) => field(0x7075, joined(numbers('14', 1, crc32(raw)), name));
export const unixMode = (mode) => ({ host: 3, attributes: mode * 0x10000 });

/** `changes` may set any fact of both headers, and its `local` those of the local header only. */
export function entry(name, content = '', changes = {}) {
  const bytes = Buffer.from(content);
  const data = changes.data ?? (changes.method === 8 ? deflateRawSync(bytes) : bytes);
  const facts = { method: 0, flags: 0, crc: crc32(bytes), packed: data.length, size: bytes.length };
  return { ...facts, name, data, extra: '', comment: '', host: 0, attributes: 0, ...changes };
}

export const DEFERRED = { flags: 8, local: { crc: 0, packed: 0, size: 0 } };
export const descriptor = ({ crc, packed, size }) => joined('PK\x07\x08', numbers('444', crc, packed, size));

function shared({ flags, method, crc, packed, size, name, extra }) {
  const lengths = [Buffer.from(name).length, extra.length];
  return numbers('2222244422', 20, flags, method, 0, 33, crc, packed, size, ...lengths);
}

/** The header, the data, a descriptor if its flag is set, and then `after`. */
export function localRecord(each) {
  const local = { ...each, ...each.local };
  const end = each.flags & 8 ? (each.descriptor ?? descriptor(each)) : '';
  return joined('PK\x03\x04', shared(local), local.name, local.extra, each.data, end, each.after ?? '');
}

/** `end` and `zip64` change the facts of the end records. An entry with an `offset` has no local record. */
export function rawZip(entries, { before = '', comment = '', end = {}, zip64 } = {}) {
  let body = Buffer.from(before);
  let directory = Buffer.alloc(0);
  for (const each of entries) {
    const rest = numbers('22244', each.comment.length, 0, 0, each.attributes, each.offset ?? body.length);
    const header = joined('PK\x01\x02', numbers('11', 30, each.host), shared(each), rest);
    directory = joined(directory, header, each.name, each.extra, each.comment);
    if (each.offset === undefined) body = joined(body, localRecord(each));
  }
  const facts = {
    here: entries.length,
    count: entries.length,
    length: directory.length,
    offset: body.length,
  };
  const stated = (changes) => Object.values({ ...facts, ...changes });
  const records64 = zip64 && [
    joined('PK\x06\x06', numbers('822448888', 44, 45, 45, 0, 0, ...stated(zip64))),
    joined('PK\x06\x07', numbers('484', 0, body.length + directory.length, 1)),
  ];
  const record = joined('PK\x05\x06', numbers('2222442', 0, 0, ...stated(end), comment.length));
  return joined(body, directory, records64 ?? [], record, comment);
}
