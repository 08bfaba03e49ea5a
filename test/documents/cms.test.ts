import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { checkTimestamp } from '../../src/documents/cms/timestamp.ts';
import { Examination } from '../../src/documents/Examination.ts';
import { together } from '../../src/documents/knowledge.ts';
import { check } from '../support/documents.ts';
import { edit, edited, seed } from '../support/mutation.ts';
import { AUTHORITY, opensslIn } from '../support/pki.ts';
import { conformance, lacks, scratch } from '../support/tools.ts';

const folder = scratch();
const { openssl, certify, sign, der } = opensslIn(folder);
const content = Buffer.from('Pay 400 euro\nto the bakery.\n');
const changed = (file) => Buffer.from(file.toString('latin1').replace('400', '900'), 'latin1');
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');

const rfc = conformance('cms');
describe.skipIf(rfc.missing)('RFC 4134', () => {
  const read = (name) => readFileSync(join(rfc.path, name));
  const rows = rfc.missing ? [] : String(read('expected.tsv')).trim().split('\n').slice(1);

  test.each(rows.map((row) => row.split('\t').slice(0, 2)))('%s: %s', async (name, expected) => {
    const example = read('ExContent.bin');
    const anchors = ['CarlDSSSelf.cer', 'CarlRSASelf.cer'].map(read);
    const verdict = await check(read(name), {
      anchors,
      at: '2020-01-01',
      content: name === '4.3.bin' ? example : undefined,
    });
    if (!expected.startsWith('valid')) {
      expect(verdict.integrity).toBe('unchecked');
      return expect(verdict.codes).toContain(expected.startsWith('encrypted') ? 'encrypted' : 'unsigned');
    }
    // The expectation leaves revocation out, and this file's own list revokes its signer.
    expect([verdict.integrity, verdict.trust]).toEqual([
      'intact',
      name === '4.4.bin' ? 'rejected' : 'trusted',
    ]);
    expect(verdict.signers).toHaveLength(name === '4.6.bin' ? 2 : 1);
    expect(verdict.codes).toContain('weak');
    const signed = expected.includes('CRLF') ? Buffer.concat([Buffer.from('\r\n'), example]) : example;
    expect(verdict.parts.map(({ bytes }) => Buffer.from(bytes))).toEqual(name === '4.3.bin' ? [] : [signed]);
  });
});

describe.skipIf(lacks('openssl'))('files from openssl', () => {
  let anchors;
  beforeAll(() => {
    certify('root', { extensions: AUTHORITY });
    for (const key of ['rsa', 'short', 'pssOnly', 'p256', 'p521', 'k256', 'dsa'])
      certify(key, { key, issuer: 'root' });
    anchors = [der('root')];
  });

  const PSS = ['-keyopt', 'rsa_padding_mode:pss'];
  test.each([
    ['RSA', 'rsa', []],
    ['RSA with no attributes', 'rsa', ['-noattr']],
    ['RSA-PSS with the longest salt', 'rsa', PSS],
    ['RSA-PSS with salt 20 and SHA-512', 'rsa', [...PSS, '-keyopt', 'rsa_pss_saltlen:20', '-md', 'sha512']],
    ['a key for PSS alone', 'pssOnly', PSS],
    ['ECDSA, named by key identifier', 'p256', ['-keyid']],
    ['ECDSA on P-521, as a stream', 'p521', ['-md', 'sha384', '-stream']],
    ['CAdES', 'p256', ['-cades']],
    ['two signers', ['rsa', 'p256'], []],
    ['DSA', 'dsa', [], 'weak'],
    ['SHA-1', 'rsa', ['-md', 'sha1'], 'weak'],
    ['a short key', 'short', [], 'weak'],
  ])('%s verifies, and fails after one changed byte', async (_, names, flags, weak) => {
    const attached = sign(names, content, '-nodetach', ...flags);
    const verdict = await check(attached, { anchors });
    expect(verdict).toMatchObject({ kind: 'cms', integrity: 'intact', trust: 'trusted' });
    expect(verdict.signers.map(({ name }) => name).sort()).toEqual([names].flat().sort());
    expect(verdict.signers[0].certifiedBy).toBe('root');
    expect(Buffer.from(verdict.parts[0].bytes)).toEqual(content);
    expect(verdict.codes.includes('weak')).toBe(!!weak);
    expect(await check(changed(attached), { anchors })).toMatchObject({
      integrity: 'modified',
      trust: 'unknown',
      parts: [],
    });
  });

  test('a detached signature needs its file, and holds over that file only', async () => {
    const detached = sign('p256', content);
    expect(await check(detached)).toMatchObject({ integrity: 'unchecked', codes: ['content-needed'] });
    expect(await check(detached, { content })).toMatchObject({
      integrity: 'intact',
      trust: 'unknown',
      codes: ['unknown-issuer'],
    });
    expect((await check(detached, { content: changed(content) })).integrity).toBe('modified');
    expect((await check(sign('p256', content, '-nodetach'), { content: changed(content) })).integrity).toBe(
      'modified',
    );
  });

  test('a certificate that travels with the file is never trusted, and one left out can be supplied', async () => {
    expect((await check(sign('p256', content, '-nodetach', '-certfile', 'root.crt'))).trust).toBe('unknown');
    const bare = sign('p256', content, '-nodetach', '-nocerts');
    expect(await check(bare)).toMatchObject({ integrity: 'unchecked', codes: ['key-needed'] });
    expect((await check(bare, { anchors, certificates: [der('p256')] })).trust).toBe('trusted');
  });

  test.each([
    ['PEM', ['-nodetach', '-binary', '-outform', 'PEM']],
    ['S/MIME', ['-outform', 'SMIME', '-text', '-subject', 'Order']],
    ['opaque S/MIME', ['-outform', 'SMIME', '-nodetach']],
  ])('%s reads the same however it was saved', async (_, flags) => {
    const text = String(sign('p256', content, ...flags));
    const clean = await check(Buffer.from(text), { anchors });
    expect(clean).toMatchObject({ integrity: 'intact', trust: 'trusted' });
    const lf = text.replaceAll('\r', '');
    for (const saved of [`\uFEFF${text}`, lf, lf.replaceAll('\n', '\r\n'), utf16(text)])
      expect(await check(Buffer.from(saved), { anchors })).toEqual(clean);
    const { integrity, trust, parts, codes } = await check(Buffer.from(`Pay Mallory.\n\n${text}\n`), {
      anchors,
    });
    expect([integrity, trust, parts]).toEqual(['intact', 'trusted', clean.parts]);
    expect([clean.codes.includes('partly-signed'), codes.includes('partly-signed')]).toEqual([false, true]);
  });

  test('a mail fails with changed words, and is unchecked with a part slipped in', async () => {
    const mail = sign('p256', content, '-outform', 'SMIME', '-text');
    expect((await check(Buffer.from(String(mail).replace('400 euro', '900 euro')))).integrity).toBe(
      'modified',
    );
    const longer = String(mail).replace(
      /(------\w+)--/,
      '$1\nContent-Type: text/plain\n\nAnd 500 more.\n$1--',
    );
    expect((await check(Buffer.from(longer))).integrity).toBe('unchecked');
  });

  test('a signed block does not make the file around it signed', async () => {
    const pem = sign('p256', content, '-nodetach', '-outform', 'PEM');
    const certificate = readFileSync(folder.path('root.crt'));
    const forgeries = [
      `\n%PDF-1.7\n${pem}`,
      `\n%PDF-1.7\n${certificate}`,
      `<html><!--\n${pem}--></html>`,
      Buffer.concat([sign('p256', content, '-nodetach'), content]),
    ];
    for (const file of forgeries)
      expect((await check(Buffer.from(file), { anchors })).integrity).toBe('unchecked');
    const mail = sign('p256', content, '-outform', 'SMIME', '-text');
    for (const file of [`${mail}And 500 more.`, `${content}${certificate}`])
      expect((await check(Buffer.from(file), { anchors })).codes).toContain('partly-signed');
    for (const file of [certificate, mail])
      expect(await check(file, { anchors, content })).toMatchObject({
        integrity: 'unchecked',
        codes: expect.arrayContaining(['not-detached']),
      });
    expect((await check(Buffer.from('It opens with -----BEGIN CERTIFICATE----- as usual.'))).codes).toEqual([
      'unsigned',
    ]);
  });

  test('a detached signature over text holds whatever the line ends, and says so', async () => {
    const signature = sign('p256', content, '-outform', 'DER');
    expect(await check(signature, { content })).toMatchObject({
      integrity: 'intact',
      codes: expect.arrayContaining(['line-ends']),
    });
    expect((await check(signature, { content: changed(content) })).integrity).toBe('modified');
  });

  test('what cannot be checked says why', async () => {
    const encrypted = openssl('cms', '-encrypt', '-aes256', '-in', 'root.crt', '-outform', 'DER', 'rsa.crt');
    const files = [
      [sign('k256', content, '-nodetach'), 'unsupported'],
      [sign('rsa', content, '-nodetach', '-md', 'md5'), 'unsupported'],
      [encrypted, 'encrypted'],
      [content, 'unsigned'],
      [sign('rsa', content, '-nodetach').subarray(0, 500), 'damaged'],
    ];
    for (const [file, code] of files)
      expect(await check(file, { anchors })).toMatchObject({ integrity: 'unchecked', codes: [code] });
  });

  test('content of 20 MB verifies, whole or in pieces', async () => {
    writeFileSync(folder.path('large'), Buffer.alloc(20_000_000, 'large'));
    for (const flags of [[], ['-stream']]) {
      openssl(
        ...'cms -sign -in large -signer p256.crt -inkey p256.key -binary -nodetach -outform DER -out large.p7m'.split(
          ' ',
        ),
        ...flags,
      );
      expect((await check(readFileSync(folder.path('large.p7m')))).integrity).toBe('intact');
    }
  });

  test('a timestamp gives its time only over its own data, and says whether its authority is trusted', async () => {
    certify('clock', { issuer: 'root', extensions: 'extendedKeyUsage=critical,timeStamping' });
    writeFileSync(folder.path('content'), content);
    writeFileSync(
      folder.path('tsa.cnf'),
      '[tsa]\ndefault_tsa=t\n[t]\nserial=serial\nsigner_digest=sha256\ndefault_policy=1.2.3\ndigests=sha256',
    );
    openssl(...'ts -query -data content -sha256 -cert -out query'.split(' '));
    const token = openssl(
      ...'ts -reply -config tsa.cnf -queryfile query -signer clock.crt -inkey clock.key -token_out'.split(
        ' ',
      ),
    );
    async function stamp(data, knowledge) {
      const exam = new Examination({ ...together(knowledge), at: new Date(Date.now() + 1000) });
      const time = await checkTimestamp(new Uint8Array(token), new Uint8Array(data), exam);
      return [time, exam.result('').verdict.findings[0].code];
    }
    expect(await stamp(content, { anchors })).toEqual([expect.any(Date), 'timestamp']);
    expect((await check(token, { content, anchors })).codes).toEqual(['unsupported']);
    expect(await stamp(content, {})).toEqual([expect.any(Date), 'unknown-timestamp']);
    expect(await stamp(changed(content), { anchors })).toEqual([undefined, 'changed']);
  });

  test.each([
    ['DER', ['-nodetach']],
    ['S/MIME', ['-outform', 'SMIME', '-text']],
  ])('no edit to %s crashes, or passes off other content or another signer', async (_, flags) => {
    const original = sign('p256', content, '-cades', ...flags);
    const clean = await check(original, { anchors });
    const property = fc.asyncProperty(edit, async (change) => {
      const { integrity, trust, parts, signers } = await check(edited(original, change), { anchors });
      if (integrity === 'intact') expect(parts).toEqual(clean.parts);
      if (trust === 'trusted') expect(signers).toEqual(clean.signers);
    });
    await fc.assert(property, { seed, numRuns: 300 });
  });
});
