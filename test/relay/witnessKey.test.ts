import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { encode } from '../../src/documents/asn1.ts';
import { readToken } from '../../src/documents/cms/token.ts';
import { together } from '../../src/documents/knowledge.ts';
import { DEFAULT_LIMITS } from '../../src/relay/Mailboxes.ts';
import { SqliteMailboxes } from '../../src/relay/SqliteMailboxes.ts';
import { makeWitnessKey } from '../../src/relay/witness/makeWitnessKey.ts';
import { openWitness } from '../../src/relay/witness/openWitness.ts';
import { OwnWitness } from '../../src/relay/witness/OwnWitness.ts';
import { WitnessKey } from '../../src/relay/witness/WitnessKey.ts';
import { lacks } from '../support/tools.ts';
import { anchorOf, requestFor } from '../support/witness.ts';
import { HASH, opensslTs } from './witnessing.ts';

const ts = opensslTs();
const keyFrom = (time) => new WitnessKey(makeWitnessKey('own.example', time), 'own.pem');

async function open(folder, settings = {}) {
  const mailboxes = new SqliteMailboxes(ts.path(folder), DEFAULT_LIMITS);
  return openWitness(mailboxes, undefined, { name: 'a.example', ...settings }).finally(() =>
    mailboxes.close(),
  );
}

test('the key is its owner’s alone, and the certificate stays the same under a new name', async () => {
  const [first, second] = [await open('kept'), await open('kept', { name: 'b.example' })];
  expect([first.isNew, second.isNew]).toEqual([true, false]);
  expect(second.witness.certificate).toBe(first.witness.certificate);
  expect(first.witness.certificate).not.toContain('PRIVATE');
  expect(statSync(ts.path('kept/witness.key')).mode & 0o777).toBe(0o600);
});

test('a lost, damaged or different key stops the relay, until the operator gives the old one up', async () => {
  const file = ts.path('lost/witness.key');
  const { fingerprint: replaces } = await open('lost');
  await expect(open('lost', { replaces })).rejects.toThrow('Remove it first');
  await expect(open('lost', { key: keyFrom(Date.now()) })).rejects.toThrow('has had another key');
  writeFileSync(file, 'damaged');
  await expect(open('lost')).rejects.toThrow(`${file} cannot be read`);
  expect(readFileSync(file, 'utf8')).toBe('damaged');
  rmSync(file);
  await expect(open('lost')).rejects.toThrow(`--witness-replaces ${replaces}`);

  const next = await open('lost', { replaces });
  expect(next.isNew).toBe(true);
  expect(await open('lost', { replaces })).toMatchObject({ fingerprint: next.fingerprint, isNew: false });
  // The flag may stay in a unit file, and does not excuse a second loss.
  rmSync(file);
  await expect(open('lost', { replaces })).rejects.toThrow(`--witness-replaces ${next.fingerprint}`);
});

test('the operator’s own key must be in date, is not stored, and is missed when it is left out', async () => {
  await expect(open('own', { key: keyFrom(Date.UTC(1980, 0)) })).rejects.toThrow('has expired');
  await open('own', { key: keyFrom(Date.now()) });
  await expect(open('own')).rejects.toThrow('has had a witness');
});

describe.skipIf(lacks('openssl'))('a key from OpenSSL', () => {
  test('signs with RSA so that both OpenSSL and the app accept it', async () => {
    const { key, certificate } = ts.authority('rsa', 'rsa:2048');
    const witness = new OwnWitness(new WitnessKey(certificate + key, 'rsa.pem'));
    const request = requestFor(HASH);
    expect(ts.verify(encode(request), witness.respond(request), certificate)).toBe('Verification: OK');
    const given = { ...together({ anchors: [anchorOf(witness)] }), at: new Date() };
    expect((await readToken(witness.token(request), HASH, given)).witness.trustedThrough).toBeDefined();
  });

  test('is refused, with the reason, if its tokens would not verify', () => {
    const read =
      ({ key, certificate }) =>
      () =>
        new WitnessKey(key + certificate, 'own.pem');
    const [good, lax] = [ts.authority('good'), ts.authority('lax', undefined, 'timeStamping')];
    expect(read(good)).not.toThrow();
    expect(read(lax)).toThrow('marked critical');
    expect(read(ts.authority('wide', undefined, 'critical,timeStamping,serverAuth'))).toThrow(
      'only extended',
    );
    expect(read(ts.authority('edwards', 'ed25519'))).toThrow('must be ECDSA P-256');
    expect(read({ ...good, key: lax.key })).toThrow('is not that of the first certificate');
    expect(read({ ...good, certificate: '' })).toThrow('cannot be read');
    const locked = String(ts.openssl('pkey -in good.key -aes256 -passout pass:secret'));
    expect(read({ ...good, key: locked })).toThrow('unencrypted');
  });
});
