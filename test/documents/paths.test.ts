import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { trustIn } from '../../src/proof/trustedKeys.ts';
import { check } from '../support/documents.ts';
import { edit, edited, seed } from '../support/mutation.ts';
import { AUTHORITY, opensslIn } from '../support/pki.ts';
import { conformance, lacks, scratch } from '../support/tools.ts';

const folder = scratch();

const REASONS = [
  [/CRL|cRLSign/, 'revocation-unknown'],
  [/signature/, 'bad-certificate-signature'],
  [/not yet valid/, 'not-yet-valid'],
  [/expired/, 'expired'],
  [/issuer/, 'unknown-issuer'],
  [/revoked/, 'revoked'],
  [/keyCertSign/, 'wrong-key-usage'],
  [/basicConstraints|cA false|too long/, 'issuer-not-allowed'],
];

const pkits = conformance('pkits');
describe.skipIf(pkits.missing)('PKITS', () => {
  const read = (kind, names) =>
    names
      .split(',')
      .flatMap((name) => (name.includes('.') ? [readFileSync(join(pkits.path, kind, name))] : []));
  const rows = pkits.missing ? [] : String(read('', 'expected.tsv')[0]).trim().split('\n').slice(1);

  test.each(rows.map((row) => row.split('\t')))(
    '%s is %s: %s',
    async (_, expected, reason, anchor, issuers, holder, crls) => {
      const given = {
        anchors: read('certs', anchor),
        certificates: read('certs', issuers),
        crls: read('crls', crls),
        at: '2020-01-01',
      };
      const { kind, integrity, trust, codes } = await check(read('certs', holder)[0], given);
      expect(kind).toBe('certificate');
      expect(integrity === 'intact' && trust === 'trusted').toBe(expected === 'valid');
      expect(codes).toContain(
        expected === 'valid' ? 'certified' : REASONS.find(([pattern]) => pattern.test(reason))[1],
      );
    },
  );
});

describe.skipIf(lacks('openssl'))('paths made by openssl', () => {
  const { openssl, certify, sign, der } = opensslIn(folder);
  const judged = (name, given = {}) =>
    check(sign(name, 'words', '-nodetach'), { anchors: [der('root')], ...given });
  beforeAll(() => {
    certify('root', { extensions: AUTHORITY });
    certify('member', { issuer: 'root' });
  });

  test('a signer is judged at the chosen time', async () => {
    expect(await judged('member')).toMatchObject({
      trust: 'trusted',
      codes: ['revocation-unknown', 'certified'],
    });
    for (const [at, code] of [
      ['2001-01-01', 'not-yet-valid'],
      ['2101-01-01', 'expired'],
    ])
      expect(await judged('member', { at })).toMatchObject({
        integrity: 'intact',
        trust: 'rejected',
        codes: expect.arrayContaining([code]),
      });
  });

  test.each([
    ['keyUsage=keyAgreement', 'rejected', 'wrong-key-usage'],
    ['extendedKeyUsage=serverAuth', 'rejected', 'wrong-key-usage'],
    ['1.2.3.4=critical,ASN1:NULL', 'unknown', 'unsupported'],
  ])('a certificate with %s is %s', async (extensions, trust, code) => {
    certify('odd', { issuer: 'root', extensions });
    expect(await judged('odd')).toMatchObject({ trust, codes: expect.arrayContaining([code]) });
  });

  test('trusting a person, by key or by certificate, lets them vouch for nobody', async () => {
    certify('friend', { issuer: 'member' });
    const { fingerprint } = (await judged('member')).signers[0];
    expect((await judged('member', { anchors: [], fingerprints: [fingerprint] })).trust).toBe('trusted');
    expect(
      (await judged('friend', { anchors: [], fingerprints: [fingerprint], certificates: [der('member')] }))
        .trust,
    ).toBe('unknown');
    expect((await judged('friend', { anchors: [der('member')] })).codes).toContain('issuer-not-allowed');
  });

  test('anyone can certify a trusted key, so that makes no certificate trusted', async () => {
    const { fingerprint } = (await judged('member')).signers[0];
    expect(
      (await check(der('member'), { fingerprints: [fingerprint], certificates: [der('root')] })).trust,
    ).toBe('unknown');
  });

  test('a trusted key in a home-made certificate keeps the name and the dates of the trusted one', async () => {
    openssl(...'req -x509 -key member.key -subj /CN=Director -days 99999 -out director.crt'.split(' '));
    copyFileSync(folder.path('member.key'), folder.path('director.key'));
    const trust = await trustIn(der('member'));
    expect(await judged('director', trust)).toMatchObject({
      trust: 'trusted',
      signers: [{ name: 'member' }],
    });
    expect((await judged('director', { ...trust, at: '2101-01-01' })).trust).toBe('rejected');
    const [fingerprint] = (await trustIn(openssl('pkey', '-in', 'member.key', '-pubout'))).fingerprints;
    const contact = { anchors: [], fingerprints: [fingerprint], holders: { [fingerprint]: 'Bob' } };
    expect((await judged('director', contact)).signers).toMatchObject([{ name: 'Bob', trusted: true }]);
  });

  test('certificates of version 1 are read, and only a root among them may issue', async () => {
    certify('old root', { extensions: '' });
    certify('old', { issuer: 'old root', extensions: '' });
    certify('below', { issuer: 'old' });
    const given = { anchors: [der('old root')], certificates: [der('old')] };
    expect([(await judged('old', given)).trust, (await judged('below', given)).trust]).toEqual([
      'trusted',
      'rejected',
    ]);
  });

  test('an authority with name constraints vouches for nobody, since they are not enforced', async () => {
    certify('limited', {
      issuer: 'root',
      extensions: `${AUTHORITY}\nnameConstraints=permitted;email:.example.org`,
    });
    certify('outsider', { issuer: 'limited' });
    expect((await judged('outsider', { certificates: [der('limited')] })).trust).toBe('unknown');
  });

  test('no edit to a certificate crashes, or has another name or key trusted', async () => {
    const anchors = [der('root')];
    const original = der('member');
    const { signers } = await check(original, { anchors });
    const property = fc.asyncProperty(edit, async (change) => {
      const verdict = await check(edited(original, change), { anchors });
      if (verdict.trust === 'trusted' || verdict.integrity === 'intact')
        expect(verdict.signers).toEqual(signers);
    });
    await fc.assert(property, { seed, numRuns: 300 });
  });
});
