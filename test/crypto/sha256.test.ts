import { createHash, randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { sha256 } from '../../src/crypto/sha256.ts';

test.each([0, 1, 1024, 1025, 100_000])('the hash of %i bytes is the one that OpenSSL gives', async (size) => {
  const bytes = randomBytes(size + 3).subarray(3);
  expect(await sha256(bytes)).toBe(createHash('sha256').update(bytes).digest('hex'));
});
