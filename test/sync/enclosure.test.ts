import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { MAX_ENCLOSURE_BYTES, packEnclosure, readEnclosure } from '../../src/sync/enclosure.ts';

const holding = (body) => ({ entries: [{ statement: 's', signature: 's', body }], histories: [] });

test('an enclosure comes back as it was packed, and one that is cut does not', async () => {
  const enclosure = holding(Buffer.from(crypto.getRandomValues(new Uint8Array(60_000))).toString('hex'));
  const packed = await packEnclosure(enclosure);
  expect(await readEnclosure(packed)).toEqual(enclosure);
  expect(await readEnclosure(packed.subarray(0, 30_000))).toBeUndefined();
});

test('one that would unpack to more than the limit is neither made nor read', async () => {
  const bomb = holding('x'.repeat(MAX_ENCLOSURE_BYTES));
  expect(await packEnclosure(bomb)).toBeUndefined();
  expect(await readEnclosure(deflateSync(JSON.stringify(bomb)))).toBeUndefined();
});
