import fc from 'fast-check';

export const seed = 20261220;

export const edit = fc.record({
  kind: fc.constantFrom('flip', 'insert', 'remove'),
  at: fc.noBias(fc.nat()),
  byte: fc.integer({ min: 1, max: 255 }),
});

export function edited(original, { kind, at, byte }) {
  const bytes = [...original];
  const index = at % bytes.length;
  if (kind === 'flip') bytes[index] ^= byte;
  else if (kind === 'insert') bytes.splice(index, 0, byte);
  else bytes.splice(index, 1);
  return Buffer.from(bytes);
}
