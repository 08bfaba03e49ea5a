import { createHash, createPrivateKey } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { readKey, readPrivateKey } from '../../src/crypto/keyfile/readKey.ts';
import { toEncryptedPkcs8, toJwkText } from '../../src/crypto/keyfile/writeKey.ts';
import { CountersignError, Server, signMessage, verifySignature } from '../../src/index.ts';
import { edit, edited, seed } from '../support/mutation.ts';
import { lacks, scratch } from '../support/tools.ts';

const PASS = 'pässword سر';
const out = '-passout env:PASS';
const ssh = (options) => `cp key.pem ssh && ssh-keygen -q -p ${options} -f ssh >/dev/null && cat ssh`;
const p12 = (options) => `openssl pkcs12 -export -inkey key.pem -in cert.pem ${options}`;

const PRIVATE = {
  'PKCS#8': 'cat key.pem',
  'PKCS#8 DER': 'openssl pkcs8 -topk8 -nocrypt -in key.pem -outform DER',
  'PKCS#1': 'openssl rsa -in key.pem -traditional',
  'PKCS#1 DER': 'openssl rsa -in key.pem -traditional -outform DER',
  'a key after its certificate': 'cat cert.pem key.pem',
  'a key with its text dump': 'openssl rsa -in key.pem -text',
  OpenSSH: ssh('-N ""'),
  'PKCS#12 with an empty passphrase': p12('-passout pass:'),
  JWK: 'cat key.jwk',
  XML: 'cat key.xml',
};
const ENCRYPTED = {
  'PKCS#8 with AES': `openssl pkcs8 -topk8 -in key.pem ${out}`,
  'PKCS#8 DER with 3DES and SHA-1': `openssl pkcs8 -topk8 -in key.pem -v2 des3 -v2prf hmacWithSHA1 -outform DER ${out}`,
  'PKCS#8 with scrypt': `openssl pkcs8 -topk8 -in key.pem -scrypt ${out}`,
  'PKCS#1 with AES': `openssl rsa -in key.pem -traditional -aes256 ${out}`,
  'PKCS#1 with 3DES': `openssl rsa -in key.pem -traditional -des3 ${out}`,
  'PKCS#12': p12(out),
  'PKCS#12 with 3DES and RC2': p12(`-legacy ${out}`),
  'PKCS#12 with RC2 on the key': p12(`-legacy -keypbe PBE-SHA1-RC2-40 ${out}`),
  OpenSSH: ssh('-a 2 -N "$PASS"'),
  'OpenSSH with CBC': ssh('-a 2 -Z aes256-cbc -N "$PASS"'),
  'OpenSSH with GCM': ssh('-a 2 -Z aes256-gcm@openssh.com -N "$PASS"'),
};
const PUBLIC = {
  SPKI: 'openssl pkey -in key.pem -pubout',
  'SPKI DER': 'openssl pkey -in key.pem -pubout -outform DER',
  'PKCS#1': 'openssl rsa -in key.pem -RSAPublicKey_out',
  'a certificate': 'cat cert.pem',
  'a DER certificate': 'openssl x509 -in cert.pem -outform DER',
  'an ssh-rsa line': 'echo "$(ssh-keygen -y -f key.pem) someone@example.org"',
  'RFC 4716': 'ssh-keygen -e -f key.pem',
  'bare Base64': 'openssl pkey -in key.pem -pubout | grep -v -e -----',
};

const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVED = {
  'a BOM': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'UTF-16': (text) => utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  'UTF-16 big-endian': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'text around it': (text) => `Hello,\nhere is my key {as agreed}:\n\n${text}\nRegards\n-- \nMe`,
  'line breaks turned into spaces': (text) => text.replaceAll('\n', ' '),
  'no line breaks': (text) => text.replaceAll('\n', ''),
};

describe.skipIf(lacks('openssl', 'ssh-keygen'))('keys made by openssl and ssh-keygen', () => {
  const { path, run } = scratch();
  const sh = (command) => run('sh', ['-c', command], { env: { ...process.env, PASS } });
  const made = new Map();
  const file = (command) => made.get(command) ?? made.set(command, sh(command)).get(command);
  const fingerprintOf = async (...args) => (await readKey(...args)).publicKey.fingerprint;
  const codeOf = (reading) =>
    reading.then(
      () => 'read',
      (error) => error.code,
    );
  let fingerprint;

  beforeAll(() => {
    sh(
      'openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key.pem -out cert.pem && chmod 600 key.pem',
    );
    fingerprint = createHash('sha256').update(file(PUBLIC['SPKI DER'])).digest('hex');
    const jwk = createPrivateKey(readFileSync(path('key.pem'))).export({ format: 'jwk' });
    writeFileSync(
      path('key.jwk'),
      JSON.stringify({ keys: [{ ...jwk, alg: 'RS256', key_ops: ['sign'] }] }, null, 2),
    );
    const names = { n: 'Modulus', e: 'Exponent', p: 'P', q: 'Q', dp: 'DP', dq: 'DQ', qi: 'InverseQ', d: 'D' };
    const parts = Object.entries(names).map(
      ([part, tag]) => `<${tag}>${Buffer.from(jwk[part], 'base64url').toString('base64')}</${tag}>`,
    );
    writeFileSync(path('key.xml'), `<RSAKeyValue>\n${parts.join('\n')}\n</RSAKeyValue>`);
  });

  test.each(Object.entries(PRIVATE))('%s gives the same private key', async (_, command) => {
    const { publicKey, privateKey } = await readPrivateKey(file(command));
    expect(publicKey.fingerprint).toBe(fingerprint);
    expect(privateKey).toBe(String(file('cat key.pem')));
  });

  test.each(Object.entries(ENCRYPTED))('encrypted %s opens only with its passphrase', async (_, command) => {
    expect((await readPrivateKey(file(command), PASS)).publicKey.fingerprint).toBe(fingerprint);
    expect(await codeOf(readKey(file(command)))).toBe('passphrase-needed');
    for (const wrong of ['wrong', ''])
      expect(await codeOf(readKey(file(command), wrong))).toBe('wrong-passphrase');
  });

  test.each(Object.entries(PUBLIC))(
    'the public key in %s has the same fingerprint, and cannot sign',
    async (_, command) => {
      expect(await fingerprintOf(file(command))).toBe(fingerprint);
      expect(await codeOf(readPrivateKey(file(command)))).toBe('not-a-private-key');
    },
  );

  test.each(Object.entries(SAVED))('every text form reads the same with %s', async (_, save) => {
    for (const [name, command] of [PRIVATE, ENCRYPTED, PUBLIC].flatMap(Object.entries)) {
      if (/DER|PKCS#12|scrypt/.test(name)) continue;
      const saved = Buffer.from(save(String(file(command))));
      expect(await fingerprintOf(saved, PASS).catch(String), name).toBe(fingerprint);
    }
  });

  test('PEM reads the same when quoted in a mail or escaped in JSON', async () => {
    const pem = String(file('cat key.pem'));
    expect(await fingerprintOf(pem.replace(/^/gm, '> '))).toBe(fingerprint);
    expect(await fingerprintOf(Buffer.from(`0001 my key\n${pem}`))).toBe(fingerprint);
    expect(await fingerprintOf(JSON.stringify({ private_key: pem }))).toBe(fingerprint);
  });

  test('an RSA-PSS-tagged key and a PKCS#1 key work in the library', async () => {
    const tagged = String(sh('openssl genpkey -algorithm RSA-PSS | tee pss.pem'));
    const taggedPublic = String(sh('openssl pkey -in pss.pem -pubout'));
    expect(await verifySignature(taggedPublic, 'x', await signMessage(tagged, 'x'))).toBe(true);
    const server = new Server();
    const first = await server.createUser('first', { privateKey: tagged });
    await server.createUser('second', { privateKey: String(file(PRIVATE['PKCS#1'])) });
    expect(await first.sendTextMessage('hello', 'second')).toBe(true);
  });

  test.each([
    ['openssl genrsa 1024', 'key-too-short', '1024 bits'],
    ['openssl genpkey -algorithm ed25519', 'wrong-algorithm', 'Ed25519'],
    ['openssl genpkey -algorithm ed25519 -outform DER', 'wrong-algorithm', 'Ed25519'],
    ['openssl ecparam -genkey -name prime256v1', 'wrong-algorithm', 'elliptic curve'],
    ['ssh-keygen -q -t ed25519 -N secret -f ed && cat ed', 'wrong-algorithm', 'ssh-ed25519'],
    ['cat ed.pub', 'wrong-algorithm', 'ssh-ed25519'],
    [`echo '{"kty":"EC","crv":"P-256"}'`, 'wrong-algorithm', 'P-256'],
    [p12(`-legacy -keypbe PBE-SHA1-RC4-128 ${out}`), 'unsupported-encryption', 'openssl pkcs12 -legacy'],
    [ssh('-a 2 -Z chacha20-poly1305@openssh.com -N "$PASS"'), 'unsupported-encryption', 'ssh-keygen -p'],
    ['head -n 12 key.pem', 'invalid-key', 'damaged or incomplete'],
    ['echo hello', 'invalid-key', 'No key was found'],
    ['head -c 1000001 /dev/zero', 'too-large', '1 MB'],
  ])('the output of `%s` is refused as %s', async (command, code, cause) => {
    await expect(readKey(sh(command), PASS)).rejects.toMatchObject({
      code,
      message: expect.stringContaining(cause),
    });
  });

  test('exported JWK and encrypted PKCS#8 are read by Node and openssl', async () => {
    const pem = String(file('cat key.pem'));
    const fromJwk = createPrivateKey({ format: 'jwk', key: JSON.parse(await toJwkText(pem)) });
    expect(fromJwk.export({ type: 'pkcs8', format: 'pem' })).toBe(pem);
    writeFileSync(path('exported.pem'), await toEncryptedPkcs8(pem, PASS));
    expect(String(sh('openssl pkey -in exported.pem -passin env:PASS'))).toBe(pem);
    expect(() => sh('openssl pkey -in exported.pem -passin pass:wrong')).toThrow();
  });

  test('a mutated key file is refused with a code, or is still the same private key', async () => {
    const files = [PRIVATE, ENCRYPTED, PUBLIC]
      .flatMap(Object.values)
      .filter((command) => !command.includes('scrypt'))
      .map(file);
    const property = fc.asyncProperty(
      fc.nat(files.length - 1),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      async (index, edits) => {
        const result = await readKey(edits.reduce(edited, files[index]), PASS).catch((error) => error);
        if (result instanceof Error) expect(result).toBeInstanceOf(CountersignError);
        else if (result.privateKey) expect(result.publicKey.fingerprint).toBe(fingerprint);
      },
    );
    await fc.assert(property, { seed, numRuns: 600 });
  });
});

test.each([
  '-',
  '{',
  '-----BEGIN KEY-----',
  '-BEGIN ',
  '<RSAKeyValue><Modulus ',
  'MII',
  'A',
  ' ',
  '\\',
  '0\x80',
])('a megabyte of %j is refused with a code', async (unit) => {
  const filler = unit.repeat(Math.floor(990_000 / unit.length));
  for (const text of [filler, `-----BEGIN PRIVATE KEY-----${filler}`]) {
    await expect(readKey(Buffer.from(text, 'latin1'))).rejects.toBeInstanceOf(CountersignError);
  }
});
