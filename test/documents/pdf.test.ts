import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { P12Signer, PDF } from '@libpdf/core';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { check } from '../support/documents.ts';
import { edit, edited, seed } from '../support/mutation.ts';
import {
  catalog,
  field,
  form,
  page,
  pdfSigner,
  revised,
  sealed,
  signature,
  signedPdf,
  stream,
  unsignedPdf,
  words,
} from '../support/pdf.ts';
import { conformance, lacks, scratch } from '../support/tools.ts';

const corpus = conformance('pdf');
const { folder, path, run } = scratch();
const WHOLE = 'the whole file';
const EARLIER = expect.stringContaining('an earlier revision');

describe.skipIf(corpus.missing)('the pyHanko files', () => {
  const read = (name) => readFileSync(join(corpus.path, name));
  const rows = corpus.missing ? [] : read('expected.tsv').toString().trim().split('\n').slice(1);

  test.each(rows.map((row) => row.split('\t')))('%s is %s', async (name, expected) => {
    const { integrity, signers, findings } = await check(read(name));
    expect(integrity, JSON.stringify(findings)).toBe(
      /invalid|modified/.test(expected) ? 'modified' : 'intact',
    );
    const covers = signers.map((signer) => signer.covers);
    if (expected.startsWith('both')) expect(covers).toEqual([EARLIER, WHOLE]);
    else if (expected.startsWith('invalid')) expect(covers).toEqual([]);
    else expect(covers).toEqual([expected.includes('its revision') ? EARLIER : WHOLE]);
  });

  test('a long-term signature has both a claimed and a timestamped time', async () => {
    const { signers, codes } = await check(read('pades-lta-dss-indirect-arrs-test.pdf'));
    expect(signers[0].claimedTime).toMatch(/^2020-/);
    expect(signers[0].timestampedTime).toMatch(/^2020-/);
    expect(codes).toEqual(expect.arrayContaining(['unknown-timestamp', 'added-later']));
  });
});

describe.skipIf(lacks('openssl'))('a PDF signed by openssl', () => {
  let alice, bob, authority, signed;
  beforeAll(() => {
    alice = pdfSigner(folder, 'Alice');
    bob = pdfSigner(folder, 'Bob');
    authority = pdfSigner(folder, 'Clock', ['-addext', 'extendedKeyUsage=critical,timeStamping']);
    signed = signedPdf(alice);
  });

  const second = {
    3: page('6 0 R 8 0 R'),
    5: form('6 0 R 8 0 R'),
    8: field('Second', '/V 9 0 R'),
    9: signature(),
  };
  const cosigned = (objects = {}, pdf = signed) => sealed(revised(pdf, { ...second, ...objects }), bob.sign);
  const store = { 1: catalog('/DSS << /Certs [20 0 R] >>') };
  const withStore = () => ({ ...store, 20: stream(Buffer.from(bob.certificate).toString('latin1')) });
  const drawn = (rectangle) => ({
    8: field('Second', '/V 9 0 R /AP << /N 10 0 R >>', rectangle),
    10: stream(''),
  });

  function timestamp(bytes) {
    writeFileSync(path('data'), bytes);
    writeFileSync(path('serial'), '01');
    const settings =
      'serial=serial\nsigner_digest=sha256\ndefault_policy=1.2.3\ndigests=sha256\ness_cert_id_alg=sha256';
    writeFileSync(path('tsa.cnf'), `[tsa]\ndefault_tsa=main\n[main]\n${settings}\n`);
    run('openssl', 'ts -query -data data -sha256 -cert -out query'.split(' '));
    const reply = 'ts -reply -config tsa.cnf -queryfile query -token_out'.split(' ');
    return run('openssl', [...reply, '-signer', authority.pem, '-inkey', authority.key]);
  }
  const stamped = (objects = {}, sign = timestamp) =>
    sealed(revised(signed, { ...second, 9: signature('ETSI.RFC3161', ''), ...objects }), sign);

  test('is intact, and trusted only with its certificate', async () => {
    expect(await check(signed)).toMatchObject({ integrity: 'intact', trust: 'unknown' });
    const { trust, signers, parts } = await check(signed, { anchors: [alice.certificate] });
    expect(trust).toBe('trusted');
    expect(signers).toMatchObject([{ name: expect.stringContaining('Alice'), covers: WHOLE }]);
    expect(signers[0].trustedThrough).toBe(signers[0].fingerprint);
    expect(signers[0].timestampedTime).toBeUndefined();
    expect(parts).toMatchObject([{ extension: 'pdf', bytes: new Uint8Array(signed) }]);
  });

  test('gives the time that its signer claims', async () => {
    const { signers } = await check(signedPdf({ sign: (bytes) => alice.sign(bytes, ['-noattr']) }));
    expect(signers[0].claimedTime).toBe('2026-01-02T02:04:05.000Z');
  });

  test('is modified after one changed byte, and offers nothing to save', async () => {
    const changed = Buffer.from(signed);
    changed.write('9', changed.indexOf('100 euros'));
    expect(await check(changed)).toMatchObject({ integrity: 'modified', signers: [], parts: [] });
  });

  test('takes its time from a later document timestamp', async () => {
    const { integrity, signers } = await check(stamped());
    expect(integrity).toBe('intact');
    expect(signers).toMatchObject([{ covers: EARLIER, timestampedTime: expect.any(String) }]);
  });

  test('takes no time from a timestamp over other bytes', async () => {
    const { integrity, signers } = await check(stamped({}, () => timestamp('other')));
    expect(integrity).not.toBe('intact');
    expect(signers[0].timestampedTime).toBeUndefined();
  });

  test('keeps its signed revision saveable after an edit', async () => {
    const { parts } = await check(revised(signed, { 4: words('Pay 900 euros') }));
    expect(await check(parts[0].bytes)).toMatchObject({ integrity: 'intact', signers: [{ covers: WHOLE }] });
  });

  test('finds the certificate of its signer in the validation data', async () => {
    const bare = signedPdf({ sign: (bytes) => bob.sign(bytes, ['-nocerts']) });
    expect((await check(bare)).integrity).toBe('unchecked');
    expect((await check(revised(bare, withStore()))).integrity).toBe('intact');
  });

  test('stays intact when another program signs it too', async () => {
    const options = ['-in', bob.pem, '-inkey', bob.key, '-passout', 'pass:secret'];
    const bundle = new Uint8Array(run('openssl', ['pkcs12', '-export', ...options]));
    const pdf = await PDF.load(new Uint8Array(signed));
    const { bytes } = await pdf.sign({ signer: await P12Signer.create(bundle, 'secret') });
    const { integrity, signers, findings } = await check(bytes);
    expect(integrity, JSON.stringify(findings)).toBe('intact');
    expect(signers).toMatchObject([{ covers: EARLIER }, { covers: WHOLE }]);
  });

  const prepared = () =>
    signedPdf(alice, { 3: second[3], 5: second[5], 8: field('Second', '', '0 0 90 30') });
  const certification = '/Reference [<< /TransformMethod /DocMDP /TransformParams << /P 1 >> >>]';
  test.each([
    ['a final line break', undefined, () => Buffer.concat([signed, Buffer.from('\r\n')])],
    ['a signature in a new field', undefined, () => cosigned()],
    ['a visible signature', 'drawn-later', () => cosigned(drawn('0 0 90 30'))],
    ['a signature in a prepared field', 'drawn-later', () => cosigned(drawn('0 0 90 30'), prepared())],
    ['validation data', 'added-later', () => revised(signed, withStore())],
    [
      'a signature that its certification forbids',
      'no-changes-allowed',
      () => cosigned({}, signedPdf(alice, { 7: signature(undefined, certification) })),
    ],
  ])('stays intact after %s', async (_, code, make) => {
    const { integrity, codes, findings } = await check(make());
    expect(integrity, JSON.stringify(findings)).toBe('intact');
    if (code) expect(codes).toContain(code);
  });

  const forged = words('Pay 900 euros');
  const note = '<< /Subtype /FreeText /Rect [0 0 600 700] /Contents (Void) >>';
  const amount = (value) => `<< /FT /Tx /T (Amount) /V (${value}) >>`;
  test.each([
    ['new page content', () => revised(signed, { 4: forged })],
    ['new page content under a later signature', () => cosigned({ 4: forged })],
    ['new page content beside validation data', () => revised(signed, { ...withStore(), 4: forged })],
    [
      'a change that the second signer saw and was then undone',
      () => revised(cosigned({ 4: forged }), { 4: words('Pay 100 euros') }),
    ],
    ['an annotation', () => revised(signed, { 3: page('6 0 R 8 0 R'), 8: note })],
    [
      'an annotation that poses as a signature field',
      () => cosigned({ 8: note.replace('>>', '/FT /Sig /V 9 0 R >>') }),
    ],
    [
      'a widget that borrows the old signature',
      () => revised(signed, { 3: second[3], 5: second[5], 8: field('Second', '/V 7 0 R', '0 0 90 30') }),
    ],
    ['a timestamp that draws on the page', () => stamped(drawn('0 0 90 30'))],
    ['a moved signature field', () => cosigned(drawn('0 600 300 750'), prepared())],
    [
      'a changed form value',
      () => revised(signedPdf(alice, { 5: form('6 0 R 8 0 R'), 8: amount(1) }), { 8: amount(9) }),
    ],
    ['a removed page', () => revised(signed, { 2: '<< /Type /Pages /Kids [] /Count 0 >>' })],
    [
      'a switch to a hidden object',
      () => revised(signedPdf(alice, { 30: forged }), { 3: page('6 0 R', '30 0 R') }),
    ],
    [
      'an object that was missing',
      () => revised(signedPdf(alice, { 3: page('6 0 R', '[4 0 R 30 0 R]') }), { 30: forged }),
    ],
    [
      'a new root',
      () =>
        revised(
          signed,
          {
            30: catalog().replace('2 0 R', '31 0 R'),
            31: '<< /Type /Pages /Kids [32 0 R] /Count 1 >>',
            32: page('6 0 R', '33 0 R'),
            33: forged,
          },
          { root: 30 },
        ),
    ],
    [
      'a changed cross-reference alone',
      () => {
        const pdf = signedPdf(alice, {}, { unlisted: `4 0 obj\n${forged}\nendobj\n` });
        return revised(pdf, { 4: pdf.lastIndexOf('4 0 obj') });
      },
    ],
  ])('is modified by %s', async (_, make) => {
    const { integrity, codes } = await check(make());
    expect(integrity).toBe('modified');
    expect(codes).toContain('changed-later');
  });

  const appended = (text) => Buffer.concat([signed, Buffer.from(text)]);
  const covering = (range) =>
    sealed(
      unsignedPdf({ 5: form('6 0 R'), 6: field('First', '/V 7 0 R'), 7: signature() }),
      alice.sign,
      range,
    );
  const crowd = Array.from({ length: 33 }, (_, index) => field(index, '/V << /Type /Sig >>')).join(' ');
  test.each([
    ['junk at its end', 'unclassified-change', () => appended('junk')],
    ['so much junk that it needs repair', 'damaged', () => appended('junk '.repeat(500))],
    [
      'a revision without cross-references',
      'damaged',
      () => appended(`4 0 obj\n${forged}\nendobj\nstartxref\n3\n%%EOF`),
    ],
    [
      'a revision that only adds an unused object',
      'unclassified-change',
      () => revised(signed, { 30: forged }),
    ],
    [
      'content that only a repairing reader finds',
      'unclassified-change',
      () => revised(signed, withStore(), { unlisted: `4 0 obj\n${forged}\nendobj\n` }),
    ],
    [
      'a script added',
      'unclassified-change',
      () => revised(signed, { 1: catalog('/OpenAction << /S /JavaScript /JS (1) >>') }),
    ],
    ['a later signature drawn over the page', 'unclassified-change', () => cosigned(drawn('0 0 612 792'))],
    [
      'a range that skips the start',
      'damaged',
      () => covering(([, gap, end, rest]) => [9, gap - 9, end, rest]),
    ],
    [
      'a range that leaves out more than the signature',
      'damaged',
      () => covering(([, gap, end, rest]) => [0, gap, end + 3, rest - 3]),
    ],
    ['a range beyond its end', 'damaged', () => covering(([, gap, end, rest]) => [0, gap, end, rest + 1])],
    ['an unknown format', 'unsupported', () => signedPdf(alice, { 7: signature('adbe.x509.rsa_sha1') })],
    ['a later signature of unknown format', 'unsupported', () => cosigned({ 9: signature('Other') })],
    ['too many signatures', 'unsupported', () => unsignedPdf({ 5: form(crowd) })],
  ])('is unchecked with %s', async (_, code, make) => {
    const { integrity, codes } = await check(make());
    expect(codes).toContain(code);
    expect(integrity).toBe('unchecked');
  });

  test('is not intact if its signature holds over other content that it carries', async () => {
    const pdf = signedPdf({ sign: () => alice.sign('other', ['-nodetach']) });
    expect((await check(pdf)).integrity).not.toBe('intact');
  });

  test('is not intact once its claimed time is reworded', async () => {
    const [, object] = /7 0 obj\n(.*)\n/.exec(signed.toString('latin1'));
    const pdf = revised(signed, { ...withStore(), 7: object.replace('D:2026', 'D:2016') });
    expect((await check(pdf)).integrity).not.toBe('intact');
  });

  test('is never intact with other signed bytes, whatever byte is edited', async () => {
    const original = revised(cosigned(), withStore());
    const outsideSignatures = ({ bytes }) =>
      Buffer.from(bytes)
        .toString('latin1')
        .replace(/<[\da-f\s]{8192}>/gi, '');
    const expected = (await check(original)).parts.map(outsideSignatures);
    expect(expected).toHaveLength(2);
    const places = [...original.keys()].filter(
      (at) => original.toString('latin1', at, at + 12) !== '0'.repeat(12),
    );
    for (const change of fc.sample(edit, { seed, numRuns: 300 })) {
      const { integrity, parts } = await check(
        edited(original, { ...change, at: places[change.at % places.length] }),
      );
      if (integrity === 'intact')
        expect(parts.map(outsideSignatures), JSON.stringify(change)).toEqual(expected);
    }
  }, 60_000);
});

describe('a PDF without a signature', () => {
  test('is unsigned, even with an empty signature field', async () => {
    expect((await check(unsignedPdf())).codes).toEqual(['unsigned']);
    expect((await check(unsignedPdf({ 5: form('6 0 R'), 6: field('Empty') }))).codes).toEqual(['unsigned']);
  });

  test('is named as encrypted if it is', async () => {
    const pdf = await PDF.load(new Uint8Array(unsignedPdf()));
    pdf.setProtection({ userPassword: 'secret', ownerPassword: 'secret' });
    expect(await check(await pdf.save())).toMatchObject({ integrity: 'unchecked', codes: ['encrypted'] });
  });

  const twicePacked = deflateSync(deflateSync(Buffer.alloc(1000))).toString('latin1');
  test.each([
    ['lists a billion objects', stream('', '/Type /XRef /W [0 0 0] /Size 1000000000')],
    [
      'is packed twice',
      stream(twicePacked, '/Type /XRef /W [1 2 1] /Size 9 /Filter [/FlateDecode /FlateDecode]'),
    ],
  ])('is refused if its structure %s', async (_, object) => {
    const pdf = Buffer.from(`%PDF-1.7\n1 0 obj\n${object}\nendobj\nstartxref\n9\n%%EOF`, 'latin1');
    expect((await check(pdf)).codes).toEqual(['unsupported']);
  });
});
