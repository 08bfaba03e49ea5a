import { randomBytes } from 'node:crypto';
import { deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import * as openpgp from 'openpgp';
import { beforeAll, describe, expect, it } from 'vitest';
import { readOpenPgpKeys } from '../../src/documents/openpgp/openPgpKeys.ts';
import { check } from '../support/documents.ts';
import { gnupg, trusting } from '../support/gpg.ts';
import { edit, edited, seed } from '../support/mutation.ts';
import { lacks } from '../support/tools.ts';

const TEXT = 'Pay Zoë 100 euros.\n- by Friday\n\n-----BEGIN PGP SIGNATURE-----\nFrom Alice';
const DATA = Buffer.from([0, 255, 13, 10, 10, 1, 2, 3]);
const PAST = '2020-01-01';

const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const replaced = (file, from, to) => Buffer.from(file.toString('latin1').replace(from, to), 'latin1');
const partsOf = ({ parts }) => parts.map(({ bytes }) => Buffer.from(bytes).toString());
const compressed = (packets) => joined([0xa3, 1], deflateRawSync(packets));
const said = ({ findings }) => findings.map(({ message }) => message).join(' ');

describe.skipIf(lacks('gpg'))('OpenPGP', () => {
  const { gpg, makeKey, addSubkey, revoke, revocationCertificate, exported, clearsign, sign, detachSign } =
    gnupg();
  const good = { integrity: 'intact', trust: 'trusted', codes: [] };
  const unchecked = (...codes) => ({ integrity: 'unchecked', codes });
  const rejected = (...codes) => ({ integrity: 'intact', trust: 'rejected', codes });
  const current = (key) => ({ ...key, armoured: exported(key) });
  let alice, bob, known, clear;

  beforeAll(() => {
    alice = makeKey('Alice <alice@example.org>', { time: PAST });
    bob = makeKey('Bob', { algorithm: 'rsa2048' });
    known = trusting(alice, bob);
    clear = clearsign(alice, TEXT, [], '2021-02-03T04:05:06Z');
  });

  describe('cleartext', () => {
    it('names the signer, the claimed time and the signed text', async () => {
      const result = await check(clear, known);
      expect(result).toMatchObject({ ...good, parts: [{ extension: 'txt' }] });
      expect(result.signers).toEqual([
        {
          name: alice.name,
          fingerprint: alice.fingerprint,
          trusted: true,
          trustedThrough: alice.fingerprint,
          covers: 'The signed text',
          claimedTime: '2021-02-03T04:05:06.000Z',
        },
      ]);
      expect(partsOf(result)).toEqual([TEXT]);
    });

    it('fails after one changed byte, and offers no part', async () => {
      const result = await check(replaced(clear, '100', '900'), known);
      expect(result).toMatchObject({ integrity: 'modified', signers: [], parts: [] });
    });

    it.each([
      ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
      ['a byte-order mark', (text) => Buffer.from(`\uFEFF${text}`)],
      ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
      ['big-endian UTF-16 and no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
      ['spaces at line ends', (text) => Buffer.from(text.replaceAll('\n', ' \n'))],
      ['no last line end', (text) => Buffer.from(text.trim())],
    ])('reads a file saved with %s', async (_, save) => {
      const result = await check(save(clear.toString()), known);
      expect(result).toMatchObject(good);
      expect(partsOf(result)).toEqual([TEXT]);
    });

    it.each([[''], ['\n\n'], ['a\rb \t\n'], ['caf\xe9\n']])('verifies the Latin-1 text %j', async (text) => {
      expect(await check(clearsign(alice, Buffer.from(text, 'latin1')), known)).toMatchObject(good);
    });

    it('says that text around the block, or a comment in it, is not signed', async () => {
      const comment = replaced(clear, /^-----BEGIN PGP SIGNATURE-----/m, '$&\nComment: and 900 more');
      for (const file of [joined('See: ', clear), joined(clear, 'And 900 more.'), comment]) {
        const result = await check(file, known);
        expect(result).toMatchObject({ ...good, codes: ['partly-signed'] });
        expect(partsOf(result)).toEqual([TEXT]);
      }
    });

    it('refuses text slipped into the headers or after the checksum', async () => {
      for (const line of [/^Hash: .*/m, /^=.{4}$/m])
        expect(await check(replaced(clear, line, '$&\nAnd 900 more'), known)).toMatchObject(
          unchecked('damaged'),
        );
    });

    it('checks every block', async () => {
      const second = clearsign(bob, 'Agreed');
      const both = await check(joined(clear, second), known);
      expect(both).toMatchObject(good);
      expect(partsOf(both)).toEqual([TEXT, 'Agreed']);
      expect((await check(joined(clear, replaced(second, 'Agreed', 'Denied')), known)).integrity).toBe(
        'modified',
      );
      expect(await check(joined(clear, second.subarray(0, -40)), known)).toMatchObject({
        integrity: 'unchecked',
      });
    });
  });

  describe('inline', () => {
    it.each(['none', 'zip', 'zlib', 'bzip2'])(
      'verifies with compression %s, binary or armoured',
      async (name) => {
        const data = randomBytes(70_000);
        for (const armour of [[], ['--armor']]) {
          const result = await check(sign([alice, bob], data, ['--compress-algo', name, ...armour]), known);
          expect(result).toMatchObject({ ...good, signers: [{}, {}] });
          expect(data.equals(result.parts[0].bytes)).toBe(true);
          expect(result.parts[0].extension).toBeUndefined();
        }
      },
    );

    it('gives text as text, and fails after one changed byte', async () => {
      for (const mode of [[], ['--textmode']]) {
        const file = sign(alice, TEXT, ['-z', '0', ...mode]);
        const result = await check(file, known);
        expect(result).toMatchObject({ ...good, parts: [{ extension: 'txt' }] });
        expect(partsOf(result)).toEqual([TEXT]);
        expect((await check(replaced(file, '100', '900'), known)).integrity).toBe('modified');
      }
    });

    it.each(['none', 'zip', 'zlib', 'bzip2'])(
      'does not overlook a message after one packed by %s',
      async (name) => {
        const file = sign(alice, TEXT, ['--compress-algo', name]);
        for (const second of [file, sign(alice, randomBytes(70_000))])
          expect(await check(joined(file, second), known)).toMatchObject(unchecked('damaged'));
      },
    );

    it('does not let a signed message stand for a detached signature', async () => {
      const file = sign(alice, TEXT);
      expect(await check(file, { ...known, content: DATA })).toMatchObject(unchecked('not-detached'));
      expect(await check(file, { ...known, content: Buffer.from(TEXT) })).toMatchObject(good);
    });
  });

  describe('detached', () => {
    it.each([[[]], [['--armor']]])('verifies over exactly the content, with options %j', async (options) => {
      const file = detachSign([alice, bob], DATA, options);
      expect(await check(file, { ...known, content: DATA })).toMatchObject({ ...good, signers: [{}, {}] });
      expect((await check(file, { ...known, content: replaced(DATA, '\r', '') })).integrity).toBe('modified');
      expect(await check(file, known)).toMatchObject(unchecked('content-needed'));
    });

    it('allows other line ends in text mode', async () => {
      const content = Buffer.from(TEXT.replaceAll('\n', '\r\n'));
      expect(await check(detachSign(alice, TEXT, ['--textmode']), { ...known, content })).toMatchObject(good);
    });

    it('does not take a signature of another type for one over the content', async () => {
      const file = detachSign(alice, DATA);
      file[3] = openpgp.enums.signature.standalone;
      expect(await check(file, { ...known, content: DATA })).toMatchObject(unchecked('unsupported'));
    });
  });

  describe('keys', () => {
    it('trusts a key only by its fingerprint', async () => {
      const result = await check(clear, { openPgpKeys: ['not a key', alice.armoured] });
      expect(result).toMatchObject({ integrity: 'intact', trust: 'unknown', codes: ['unknown-signer'] });
    });

    it('names a missing key, and still checks the other signer', async () => {
      const result = await check(clearsign([alice, bob], TEXT), trusting(alice));
      expect(result).toMatchObject({ ...unchecked('key-needed'), signers: [{ name: alice.name }] });
      expect(said(result)).toContain(bob.fingerprint.slice(-16).toUpperCase());
    });

    it('judges expiry at the given time, by the newest copy of the key', async () => {
      const key = makeKey('Expiring', { time: PAST, expires: '1y' });
      const file = clearsign(key, TEXT, [], '2020-02-01');
      expect(await check(file, trusting(key))).toMatchObject(rejected('expired'));
      expect(await check(file, { ...trusting(key), at: '2020-06-01' })).toMatchObject(good);
      expect(await check(file, { ...trusting(key), at: '2019-06-01' })).toMatchObject(
        rejected('not-yet-valid'),
      );
      gpg(['--quick-set-expire', key.fingerprint, 'never']);
      expect(await check(file, trusting(key, current(key)))).toMatchObject(good);
    });

    it('names a signature that has expired', async () => {
      const file = clearsign(alice, TEXT, ['--default-sig-expire', '1d'], '2020-02-01');
      expect(await check(file, known)).toMatchObject(rejected('expired'));
    });

    it.each([
      ['compromised key for all time', 1, rejected('revoked')],
      ['retired key only from then on', 3, good],
    ])('rejects a %s, whichever copy says so', async (name, reason, before) => {
      const key = makeKey(name, { time: PAST });
      const file = clearsign(key, TEXT, [], '2020-02-01');
      revoke(key, { reason, time: '2021-01-01' });
      const later = current(key);
      for (const copies of [trusting(key, later), trusting(later, key)]) {
        expect(await check(file, copies)).toMatchObject(rejected('revoked'));
        expect(await check(file, { ...copies, at: '2020-06-01' })).toMatchObject(before);
      }
    });

    it('follows a subkey to its primary key, and names its expiry and revocation', async () => {
      const key = makeKey('With subkey', { usage: 'cert', time: PAST });
      addSubkey(key, { expires: '1y', time: PAST });
      const file = clearsign(key, TEXT, [], '2020-02-01');
      const copies = [key, current(key)];
      const then = await check(file, { ...trusting(...copies), at: '2020-06-01' });
      expect(then).toMatchObject({
        ...good,
        signers: [{ fingerprint: key.fingerprint, trustedThrough: key.fingerprint }],
      });
      expect(await check(file, trusting(...copies))).toMatchObject(rejected('expired'));
      revoke(key, { subkey: 1, time: '2020-03-01' });
      const result = await check(file, { ...trusting(...copies, current(key)), at: '2020-06-01' });
      expect(result).toMatchObject(rejected('revoked'));
      expect(said(result)).toContain('signing subkey');
    });

    it('ignores a subkey or a revocation moved over from another key', async () => {
      const other = makeKey('Other');
      addSubkey(other);
      const file = clearsign(other, TEXT);
      revoke(other);
      const source = await openpgp.readKey({ armoredKey: exported(other) });
      const key = await openpgp.readKey({ armoredKey: alice.armoured });
      key.subkeys.push(...source.subkeys);
      key.revocationSignatures.push(...source.revocationSignatures);
      const given = trusting({ ...alice, armoured: key.armor() });
      expect(await check(file, given)).toMatchObject(unchecked('key-needed'));
      expect(await check(clear, given)).toMatchObject(good);
    });

    it('rejects a key that is no longer meant for signing', async () => {
      const key = makeKey('Certifying', { time: PAST });
      const file = clearsign(key, TEXT);
      gpg(['--command-fd', '0', '--edit-key', key.fingerprint], { input: 'change-usage\nS\nQ\nsave\n' });
      expect(await check(file, trusting(current(key)))).toMatchObject(rejected('wrong-key-usage'));
    });
  });

  describe('algorithms', () => {
    it.each([
      ['nistp256', 'SHA256', []],
      ['nistp521', 'SHA512', []],
      ['rsa1024', 'SHA256', ['weak']],
      ['dsa1024', 'SHA1', ['weak', 'weak', 'weak']],
    ])('verifies %s with %s, noting %j', async (algorithm, hash, codes) => {
      const key = makeKey(algorithm, { algorithm });
      const file = clearsign(key, TEXT, ['--digest-algo', hash]);
      expect(await check(file, trusting(key))).toMatchObject({ ...good, codes });
      expect((await check(replaced(file, '100', '900'), trusting(key))).integrity).toBe('modified');
    });

    it('verifies a Brainpool key, for which Node needs the package eckey-utils', async () => {
      const key = makeKey('Brainpool', { algorithm: 'brainpoolP256r1' });
      const result = await check(clearsign(key, TEXT), trusting(key));
      expect(result.integrity).toBe('intact');
    });

    it('verifies a version 6 signature', async () => {
      const options = {
        userIDs: { name: 'Six' },
        type: 'curve25519',
        format: 'object',
        config: { v6Keys: true },
      };
      const { privateKey } = await openpgp.generateKey(options);
      const message = await openpgp.createCleartextMessage({ text: TEXT });
      const file = Buffer.from(await openpgp.sign({ message, signingKeys: privateKey }));
      expect(await check(file, trusting(...(await readOpenPgpKeys(privateKey.write()))))).toMatchObject(good);
    });

    it('leaves MD5 and an unknown algorithm unchecked', async () => {
      const given = { ...known, content: DATA };
      const md5 = detachSign(bob, DATA, ['--digest-algo', 'MD5', '--allow-weak-digest-algos']);
      expect(await check(md5, given)).toMatchObject(unchecked('unsupported'));
      for (const index of [4, 5])
        expect(await check(detachSign(alice, DATA).with(index, 99), given)).toMatchObject(
          unchecked('unsupported'),
        );
    });
  });

  describe('files that are not signed', () => {
    it('names an encrypted message', async () => {
      const key = makeKey('Recipient');
      addSubkey(key, { algorithm: 'cv25519', usage: 'encrypt' });
      for (const armour of [[], ['--armor']]) {
        const file = sign(alice, TEXT, ['--encrypt', '--recipient', key.fingerprint, ...armour]);
        expect(await check(file, known)).toMatchObject(unchecked('encrypted'));
      }
    });

    it('names a key', async () => {
      for (const file of [alice.armoured, gpg(['--export', alice.fingerprint]), revocationCertificate(alice)])
        expect(await check(Buffer.from(file), known)).toMatchObject(unchecked('key', 'unsigned'));
    });

    it('calls other files unsigned', async () => {
      const png = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');
      for (const file of [png, 'Über BEGIN PGP', '£100', gpg(['--store'], { input: TEXT })])
        expect(await check(Buffer.from(file), known)).toMatchObject(unchecked('unsigned'));
    });
  });

  describe('hostile files', () => {
    it.each([
      ['100 MB', () => compressed(Buffer.alloc(100_000_001))],
      ['250,000 packets', () => compressed(Buffer.alloc(10_000_000, Buffer.from([0xd5, 0])))],
      ['BZip2', () => sign(alice, Buffer.alloc(1_100_000), ['--compress-algo', 'bzip2'])],
      ['16 signatures', () => joined(...Array(17).fill(detachSign(alice, DATA)))],
      ['100 OpenPGP blocks', () => joined(...Array(101).fill(clear))],
    ])('states the limit of %s', async (limit, make) => {
      const result = await check(make(), known);
      expect(result).toMatchObject(unchecked('unsupported'));
      expect(said(result)).toContain(limit);
    });

    it.each([
      ['cleartext', () => clear],
      ['inline', () => sign(alice, TEXT, ['-z', '0', '--textmode'], PAST)],
      ['compressed', () => sign(alice, TEXT, [], PAST)],
      ['BZip2', () => sign(alice, TEXT, ['--compress-algo', 'bzip2'], PAST)],
      ['armoured', () => sign(alice, TEXT, ['--armor'], PAST)],
    ])('never calls other content intact after an edit of a %s file', async (_, make) => {
      const file = make();
      const property = fc.asyncProperty(edit, async (change) => {
        const result = await check(edited(file, change), trusting(alice));
        if (result.integrity === 'intact') expect(partsOf(result)).toEqual([TEXT]);
      });
      await fc.assert(property, { seed, numRuns: 100 });
    });
  });

  describe('reading a key file', () => {
    const read = (file) => readOpenPgpKeys(Buffer.from(file));

    it('finds every key once, however the file was saved', async () => {
      const text = `Our keys:\n${alice.armoured}\n${bob.armoured}${alice.armoured}`;
      const windows = Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
      for (const file of [text, windows, gpg(['--export', alice.fingerprint, bob.fingerprint])]) {
        const keys = await read(file);
        expect(keys).toMatchObject([alice, bob].map(({ name, fingerprint }) => ({ name, fingerprint })));
        expect(await check(clear, trusting(...keys))).toMatchObject(good);
      }
    });

    it('keeps only the public half of a secret key', async () => {
      const [key] = await read(gpg(['--armor', '--export-secret-keys', alice.fingerprint]));
      expect((await openpgp.readKey({ armoredKey: key.armoured })).isPrivate()).toBe(false);
    });

    it('applies a revocation certificate that comes with its key', async () => {
      const keys = await read(alice.armoured + bob.armoured + revocationCertificate(alice));
      expect(await check(clear, trusting(...keys))).toMatchObject(rejected('revoked'));
    });

    it('says what is wrong with any other file', async () => {
      for (const [file, words] of [
        ['', 'no OpenPGP key'],
        [clear, 'no OpenPGP key'],
        [alice.armoured.slice(0, 200), 'damaged'],
        [revocationCertificate(alice), 'revocation certificate'],
      ])
        await expect(read(file)).rejects.toMatchObject({
          code: 'invalid-key',
          message: expect.stringContaining(words),
        });
    });

    it('gives a key or a clear refusal after any edit', async () => {
      const file = gpg(['--export', alice.fingerprint]);
      const property = fc.asyncProperty(edit, async (change) => {
        const keys = await read(edited(file, change)).catch((error) => {
          expect(error.code).toBe('invalid-key');
          return [];
        });
        for (const { name } of keys) expect(name).toMatch(/^(Alice <alice@example.org>|Key \w{16})$/);
      });
      await fc.assert(property, { seed, numRuns: 100 });
    });
  });
});
