import { createPrivateKey } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { countersign } from '../support/command.ts';
import { scratch } from '../support/tools.ts';
import { keysOf, world } from '../support/world.ts';

const { path } = scratch();
const { publicKey, privateKey } = await keysOf('alice');
const fingerprint = (await world(['alice'])).ids.alice;
writeFileSync(path('public.pem'), publicKey);
writeFileSync(
  path('locked.pem'),
  createPrivateKey(privateKey).export({
    type: 'pkcs8',
    format: 'pem',
    cipher: 'aes-256-cbc',
    passphrase: ' sésame',
  }),
);
writeFileSync(path('passphrase'), Buffer.from('\uFEFF sésame\r\n', 'utf16le'));

test('a key’s fingerprint and size are printed', () => {
  expect(countersign('key', path('public.pem'))).toMatchObject({
    status: 0,
    stdout: `fingerprint: ${fingerprint}\nbits: 2048\ntype: public\n`,
  });
});

test('an encrypted key needs its passphrase file, however Windows saved that', () => {
  expect(countersign('key', path('locked.pem'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--passphrase-file'),
  });
  const { stdout } = countersign(
    'key',
    path('locked.pem'),
    '--passphrase-file',
    path('passphrase'),
    '--json',
  );
  expect(JSON.parse(stdout)).toEqual({ fingerprint, bits: 2048, type: 'private' });
  const wrong = countersign('key', path('locked.pem'), '--passphrase-file', path('public.pem'), '--json');
  expect(JSON.parse(wrong.stdout).error.code).toBe('wrong-passphrase');
});
