import { createPrivateKey } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { Decrypter, Encrypter } from 'age-encryption';
import { describe, expect, test } from 'vitest';
import { buildBackup } from '../../src/backup/buildBackup.ts';
import { restoreBackup } from '../../src/backup/restoreBackup.ts';
import { readKey } from '../../src/crypto/keyfile/readKey.ts';
import { toEncryptedPkcs8 } from '../../src/crypto/keyfile/writeKey.ts';
import { lacks, scratch } from '../support/tools.ts';
import { keysOf, world } from '../support/world.ts';

const FORMS = {
  NFC: 'cr\u00E8me br\u00FBl\u00E9e',
  NFD: 'cre\u0300me bru\u0302le\u0301e',
  mixed: 'cr\u00E8me bru\u0302l\u00E9e',
};
const MADE_AND_TYPED = [
  ['NFC', 'NFD'],
  ['NFC', 'mixed'],
  ['NFD', 'NFC'],
  ['NFD', 'NFD'],
  ['NFD', 'mixed'],
  ['mixed', 'mixed'],
];
const WRONG = 'cr\u00E9me bru\u0302l\u00E9e';

const source = await world(['alice']);
const { privateKey } = await keysOf('alice');
const { path, run } = scratch();

describe('a backup', async () => {
  const { file } = await buildBackup(source.core, FORMS.NFD);

  function opened(passphrase) {
    const decrypter = new Decrypter();
    decrypter.addPassphrase(passphrase);
    return file.arrayBuffer().then((bytes) => decrypter.decrypt(new Uint8Array(bytes), 'text'));
  }
  const plain = opened(FORMS.NFC);

  /** As `age` itself makes one, with the passphrase's bytes as they are. */
  async function restored(made, typed) {
    const encrypter = new Encrypter();
    encrypter.setPassphrase(made);
    encrypter.setScryptWorkFactor(4);
    return restoreBackup((await world([])).core, new Blob([await encrypter.encrypt(await plain)]), typed);
  }

  test('is made under the composed passphrase, however it was typed', async () => {
    expect(await plain).toContain('countersign-backup/');
  });

  test.each(MADE_AND_TYPED)('made in %s form opens when typed in %s form', async (made, typed) => {
    expect(await restored(FORMS[made], FORMS[typed])).toMatchObject({ users: 1 });
  });

  test('stays shut to another accent', async () => {
    await expect(restored(FORMS.NFC, WRONG)).rejects.toMatchObject({ code: 'wrong-passphrase' });
  });
});

describe('a key file', async () => {
  const key = createPrivateKey(privateKey);
  const { fingerprint } = (await readKey(privateKey)).publicKey;
  const opens = async (file, passphrase) => (await readKey(file, passphrase)).publicKey.fingerprint;
  const encrypted = (type, passphrase) =>
    key.export({ type, format: 'pem', cipher: 'aes-256-cbc', passphrase });

  test('is exported under the composed passphrase, however it was typed', async () => {
    const file = await toEncryptedPkcs8(privateKey, FORMS.NFD);
    expect(createPrivateKey({ key: file, passphrase: FORMS.NFC }).equals(key)).toBe(true);
  });

  test.each(MADE_AND_TYPED)('made in %s form opens when typed in %s form', async (made, typed) => {
    for (const type of ['pkcs8', 'pkcs1'])
      expect(await opens(encrypted(type, FORMS[made]), FORMS[typed])).toBe(fingerprint);
  });

  test.skipIf(lacks('openssl', 'ssh-keygen'))(
    'in PKCS#12 or from OpenSSH opens in the other form',
    async () => {
      writeFileSync(path('key'), privateKey, { mode: 0o600 });
      const pkcs12 = run('openssl', [
        'pkcs12',
        '-export',
        '-nocerts',
        '-inkey',
        'key',
        '-passout',
        `pass:${FORMS.NFD}`,
      ]);
      run('ssh-keygen', ['-p', '-a', '1', '-N', FORMS.NFD, '-f', 'key']);
      for (const file of [pkcs12, readFileSync(path('key'))])
        expect(await opens(file, FORMS.NFC)).toBe(fingerprint);
    },
  );

  test('stays shut to another accent', async () => {
    await expect(opens(encrypted('pkcs8', FORMS.NFC), WRONG)).rejects.toMatchObject({
      code: 'wrong-passphrase',
    });
  });
});

test('the lock opens in either form', async () => {
  const { vault } = (await world(['alice'])).core;
  await vault.setPassphrase({ next: FORMS.NFD });
  await expect(vault.unlock(FORMS.NFC)).resolves.toBeUndefined();
});
