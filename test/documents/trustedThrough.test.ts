import { createHash, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { together } from '../../src/documents/knowledge.ts';
import { certificationOf } from '../../src/documents/x509/certification.ts';
import { Pki } from '../../src/documents/x509/Pki.ts';
import { check } from '../support/documents.ts';
import { AUTHORITY, opensslIn } from '../support/pki.ts';
import { lacks, scratch } from '../support/tools.ts';

const folder = scratch();
const { certify, sign, der } = opensslIn(folder);
const keyOf = (name) =>
  createHash('sha256')
    .update(new X509Certificate(der(name)).publicKey.export({ type: 'spki', format: 'der' }))
    .digest('hex');

describe.skipIf(lacks('openssl'))('the fingerprint that vouches for a signer', () => {
  let signed;
  beforeAll(() => {
    certify('other', { extensions: AUTHORITY });
    certify('root', { extensions: AUTHORITY });
    certify('branch', { issuer: 'root', extensions: AUTHORITY });
    certify('member', { issuer: 'branch' });
    signed = sign('member', 'Agreed', '-nodetach');
  });
  const through = async (file, given) =>
    (await check(file, { certificates: [der('branch')], ...given })).signers.map(
      (each) => each.trustedThrough,
    );

  test.each(['root', 'branch', 'member'])('is that of the trusted certificate of %s', async (name) => {
    const anchors = [der('other'), der(name)];
    for (const file of [signed, der('member')])
      expect(await through(file, { anchors })).toEqual([keyOf(name)]);
  });

  test('is a pinned key’s own', async () => {
    for (const file of [signed, readFileSync(folder.path('next.csr'))])
      expect(await through(file, { fingerprints: [keyOf('other'), keyOf('member')] })).toEqual([
        keyOf('member'),
      ]);
  });

  test('is absent if they are unknown or rejected', async () => {
    expect(await through(signed, { anchors: [der('other')] })).toEqual([undefined]);
    expect(await through(signed, { anchors: [der('root')], at: '2101-01-01' })).toEqual([undefined]);
  });

  test('is in the certification of a key', async () => {
    const given = together({ anchors: [der('root')], certificates: [der('branch'), der('member')] });
    expect(await certificationOf(await Pki.of({ ...given, at: new Date() }), keyOf('member'))).toMatchObject({
      trust: 'trusted',
      trustedThrough: keyOf('root'),
    });
  });
});
