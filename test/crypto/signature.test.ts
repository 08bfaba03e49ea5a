import { createHash, createPublicKey, generateKeyPairSync } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { importPublicKey, importSigningKey } from '../../src/crypto/keys.ts';
import { generateKey, signMessage, verifySignature } from '../../src/index.ts';
import { conformance, lacks, scratch } from '../support/tools.ts';
import { keysOf } from '../support/world.ts';

const { publicKey, privateKey } = await keysOf('alice');

test('a new key has 2048 bits unless a larger size is asked for', async () => {
  const bits = (pem) => createPublicKey(pem).asymmetricKeyDetails.modulusLength;
  expect(bits(publicKey)).toBe(2048);
  expect(bits((await generateKey({ bits: 3072 })).publicKey)).toBe(3072);
  await expect(generateKey({ bits: 1024 })).rejects.toMatchObject({ code: 'invalid-key' });
});

test('a fingerprint is the SHA-256 of the SPKI DER, from either half of the pair', async () => {
  const der = createPublicKey(publicKey).export({ type: 'spki', format: 'der' });
  const fingerprint = createHash('sha256').update(der).digest('hex');
  expect((await importPublicKey(publicKey)).fingerprint).toBe(fingerprint);
  expect((await importSigningKey(privateKey)).publicKey.fingerprint).toBe(fingerprint);
});

test('a key in use cannot be exported', async () => {
  expect((await importSigningKey(privateKey)).handle.extractable).toBe(false);
});

test('a signature fits its own data and key, and no other', async () => {
  const signature = await signMessage(privateKey, 'héllo');
  expect(await verifySignature(publicKey, 'héllo', signature)).toBe(true);
  expect(await verifySignature(publicKey, Buffer.from('héllo'), signature)).toBe(true);
  expect(await verifySignature(publicKey, 'hello', signature)).toBe(false);
  expect(await verifySignature((await keysOf('bob')).publicKey, 'héllo', signature)).toBe(false);
});

test('verifying answers false to anything malformed', async () => {
  const signature = await signMessage(privateKey, 'x');
  for (const bad of ['', '!!!', signature.slice(4), `AAAA${signature}`, null, undefined, 7]) {
    expect(await verifySignature(publicKey, 'x', bad)).toBe(false);
    expect(await verifySignature(bad, 'x', signature)).toBe(false);
  }
  expect(await verifySignature(publicKey, null, signature)).toBe(false);
});

test('what is neither well-formed text nor bytes is never signed, so no two things share a signature', async () => {
  await expect(signMessage(privateKey, { pay: 1 })).rejects.toMatchObject({ code: 'invalid-argument' });
  await expect(signMessage(privateKey, 'a\uD800')).rejects.toMatchObject({ code: 'invalid-text' });
  expect(await verifySignature(publicKey, { pay: 2 }, await signMessage(privateKey, ''))).toBe(false);
  expect(await verifySignature(publicKey, 'a\uD800', await signMessage(privateKey, 'a\uFFFD'))).toBe(false);
});

test('signing names a key that is unreadable or too short', async () => {
  const short = generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey.export({
    type: 'pkcs8',
    format: 'pem',
  });
  await expect(signMessage('nonsense', 'x')).rejects.toMatchObject({ code: 'invalid-key' });
  await expect(signMessage(short, 'x')).rejects.toMatchObject({ code: 'key-too-short' });
});

describe.skipIf(lacks('openssl'))('openssl dgst', () => {
  const { path, run } = scratch();
  const dgst = (...args) =>
    run('openssl', [
      'dgst',
      '-sha256',
      '-sigopt',
      'rsa_padding_mode:pss',
      '-sigopt',
      'rsa_pss_saltlen:32',
      ...args,
    ]);
  writeFileSync(path('public.pem'), publicKey);
  writeFileSync(path('private.pem'), privateKey);
  writeFileSync(path('data'), 'سلام €5');
  writeFileSync(path('other'), 'سلام €6');

  test('verifies our signature', async () => {
    writeFileSync(path('ours'), Buffer.from(await signMessage(privateKey, 'سلام €5'), 'base64'));
    expect(String(dgst('-verify', 'public.pem', '-signature', 'ours', 'data'))).toBe('Verified OK\n');
    expect(() => dgst('-verify', 'public.pem', '-signature', 'ours', 'other')).toThrow();
  });

  test('makes a signature that we verify, in its own wrapped Base64', async () => {
    const signature = String(run('openssl', ['base64'], { input: dgst('-sign', 'private.pem', 'data') }));
    expect(await verifySignature(publicKey, 'سلام €5', signature)).toBe(true);
    expect(await verifySignature(publicKey, 'سلام €6', signature)).toBe(false);
  });
});

const nist = conformance('rsa-pss');

test.skipIf(nist.missing)('the verifier agrees with every NIST case for SHA-256 and salt 32', async () => {
  const cases = [];
  const fields = {};
  for (const line of readFileSync(join(nist.path, 'SigVerPSS_186-3.trimmed.rsp'), 'utf8').split(/\r?\n/)) {
    const [name, value] = line.split(' = ');
    fields[name] = value;
    if (name === 'Result') cases.push({ ...fields });
  }
  const expected = readFileSync(join(nist.path, 'expected.tsv'), 'utf8')
    .split('\n')
    .map((line) => line.split('\t'))
    .filter(([, , hash, salt]) => hash === 'SHA-256' && salt === '32');
  expect(expected).toHaveLength(18);

  const base64url = (hex) => Buffer.from(hex.replace(/^(00)+/, ''), 'hex').toString('base64url');
  for (const [number, , , , outcome] of expected) {
    const { n, e, Msg, S } = cases[number - 1];
    const key = createPublicKey({ format: 'jwk', key: { kty: 'RSA', n: base64url(n), e: base64url(e) } });
    const pem = key.export({ type: 'spki', format: 'pem' });
    const valid = await verifySignature(
      pem,
      Buffer.from(Msg, 'hex'),
      Buffer.from(S, 'hex').toString('base64'),
    );
    expect(valid, `case ${number}`).toBe(outcome === 'valid');
  }
});
