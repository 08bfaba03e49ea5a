import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check } from '../support/documents.ts';
import { edit, edited, seed } from '../support/mutation.ts';
import { conformance, lacks, scratch } from '../support/tools.ts';
import {
  DSIG,
  ENVELOPED,
  EXCLUSIVE,
  INCLUSIVE,
  invoice,
  MORE,
  reference,
  template,
  xmlSigner,
} from '../support/xml.ts';

const place = scratch();
const { sign, certificate } = xmlSigner(place);
const suite = conformance('xmldsig');

const checkText = (text, given) => check(Buffer.from(text), given);
const textOf = ({ bytes }) => Buffer.from(bytes).toString();
const spkiOf = (key) => certificate(key).publicKey.export({ type: 'spki', format: 'der' });
const fingerprintOf = (key) => createHash('sha256').update(spkiOf(key)).digest('hex');
const byId = (id, transforms = [EXCLUSIVE]) => reference({ uri: `#${id}`, transforms });
const totalOnly = () => sign(invoice(template({ references: byId('total') })));

function replaced(file, from, to) {
  const text = file.toString().replace(from, to);
  expect(text).not.toBe(file.toString());
  return text;
}

async function expectVerdict(file, integrity, code, words = '') {
  const verdict = await checkText(file);
  expect(verdict.findings).toContainEqual({ code, message: expect.stringContaining(words) });
  expect(verdict.integrity).toBe(integrity);
  return verdict;
}

describe.skipIf(suite.missing)('the interoperability samples', () => {
  const read = (name) => readFileSync(join(suite.path, name));
  const rows = suite.missing ? [] : read('expected.tsv').toString().trim().split('\n').slice(1);

  test.each(rows.map((row) => row.split('\t')))('%s is %s', async (file, expected, algorithm, key) => {
    const [, anchor, at] = /anchor (\S+) at (\S+)/.exec(key) ?? [];
    const verdict = await check(read(file), anchor ? { anchors: [new Uint8Array(read(anchor))], at } : {});
    expect(verdict.integrity).toBe(expected === 'valid' ? 'intact' : 'modified');
    if (expected !== 'valid') return;
    if (algorithm.endsWith('sha1')) expect(verdict.codes).toContain('weak');
    expect(verdict.codes).not.toContain('partly-signed');
    if (!anchor) expect(verdict.trust).toBe('unknown');
  });
});

describe.skipIf(lacks('xmlsec1', 'openssl'))('what xmlsec1 signs', () => {
  test.each([
    ['rsa', `${DSIG}rsa-sha1`],
    ['rsa', `${MORE}rsa-sha256`],
    ['rsa', `${MORE}rsa-sha512`],
    ['p256', `${MORE}ecdsa-sha256`],
    ['p384', `${MORE}ecdsa-sha384`],
    ['p521', `${MORE}ecdsa-sha512`],
    ['dsa', `${DSIG}dsa-sha1`],
    ['dsa2048', 'http://www.w3.org/2009/xmldsig11#dsa-sha256'],
  ])('with a %s key and %s holds until one byte changes', async (key, method) => {
    const file = sign(invoice(template({ method })), { key });
    const verdict = await check(file);
    expect(verdict).toMatchObject({ integrity: 'intact', trust: 'unknown' });
    expect(verdict.signers).toMatchObject([
      { fingerprint: fingerprintOf(key), covers: 'the whole document' },
    ]);
    expect(verdict.parts.map(textOf)).toEqual([invoice('')]);
    expect(verdict.parts[0].extension).toBe('xml');
    expect(verdict.codes.includes('weak')).toBe(/sha1|#dsa/.test(method));
    const changed = await expectVerdict(replaced(file, '>100<', '>900<'), 'modified', 'changed');
    expect(changed).toMatchObject({ signers: [], parts: [] });
    await expectVerdict(replaced(file, '<ds:SignedInfo>\n', '<ds:SignedInfo> '), 'modified', 'bad-signature');
  });

  test.each([
    ['rsa', `${MORE}rsa-sha256`],
    ['dsa', `${DSIG}dsa-sha1`],
    ['p256', `${MORE}ecdsa-sha256`],
  ])('with a bare %s key is trusted by its usual fingerprint', async (key, method) => {
    // xmlsec1 1.2 does not write an ECKeyValue.
    const ec = () => `<ds:KeyValue><ECKeyValue xmlns="http://www.w3.org/2009/xmldsig11#">
      <NamedCurve URI="urn:oid:1.2.840.10045.3.1.7"/><PublicKey>${spkiOf(key).subarray(-65).toString('base64')}</PublicKey>
      </ECKeyValue></ds:KeyValue>`;
    const keyInfo = key === 'p256' ? '<ds:KeyName>k</ds:KeyName>' : '<ds:KeyValue/>';
    const file = sign(invoice(template({ method, keyInfo })), { key })
      .toString()
      .replace(/<ds:KeyName>.*Name>/, ec);
    expect(await checkText(file)).toMatchObject({ integrity: 'intact', trust: 'unknown' });
    expect(await checkText(file, { fingerprints: [fingerprintOf(key)] })).toMatchObject({
      trust: 'trusted',
      signers: [{ trustedThrough: fingerprintOf(key) }],
    });
  });

  test('with no key needs the certificate from the person', async () => {
    const file = sign(invoice(template({ keyInfo: '' })));
    await expectVerdict(file, 'unchecked', 'key-needed');
    const [other, own] = ['p256', 'rsa'].map((key) => new Uint8Array(certificate(key).raw));
    expect((await check(file, { certificates: [other] })).codes).toEqual(['key-needed']);
    const verdict = await check(file, { anchors: [other, own] });
    expect(verdict).toMatchObject({ integrity: 'intact', trust: 'trusted' });
    expect(verdict.signers[0].name).toContain('Signer rsa');
  });

  test('inside the signature is saved as XML, or decoded if it is Base64', async () => {
    const references = byId('order') + byId('scan', [`${DSIG}base64`]);
    const objects = '<ds:Object Id="order"><order/></ds:Object><ds:Object Id="scan">aGVs\nbG8=</ds:Object>';
    const verdict = await check(sign(template({ references, objects })));
    expect(verdict.integrity).toBe('intact');
    expect(verdict.codes).not.toContain('partly-signed');
    expect(verdict.parts.map(textOf)).toEqual([
      `<ds:Object xmlns:ds="${DSIG}" Id="order"><order></order></ds:Object>`,
      'hello',
    ]);
  });

  test('twice names both signers, and one bad signature does not hide the other', async () => {
    const second = template({ method: `${MORE}ecdsa-sha256` });
    const file = sign(replaced(totalOnly(), '</invoice>', `${second}</invoice>`), { key: 'p256' });
    const verdict = await check(file);
    expect(verdict.integrity).toBe('intact');
    expect(verdict.codes).not.toContain('partly-signed');
    expect(verdict.signers.map(({ covers }) => covers)).toEqual([
      'the element “total” with the ID “total” in “/invoice”',
      'the whole document',
    ]);
    const changed = await expectVerdict(replaced(file, 'payee>Zo', 'payee>Jo'), 'modified', 'changed');
    expect(changed.signers).toMatchObject([{ fingerprint: fingerprintOf('rsa') }]);
  });

  test('with a XAdES signing time has that as its claimed time, only if it is signed', async () => {
    const objects = `<ds:Object><QualifyingProperties xmlns="http://uri.etsi.org/01903/v1.3.2#">
      <SignedProperties Id="p"><SignedSignatureProperties><SigningTime>2024-05-01T12:00:00+02:00</SigningTime>
      </SignedSignatureProperties></SignedProperties></QualifyingProperties></ds:Object>`;
    const signed = await check(sign(invoice(template({ objects, references: reference() + byId('p') }))));
    expect(signed.signers[0].claimedTime).toBe('2024-05-01T10:00:00.000Z');
    expect(signed.codes).not.toContain('partly-signed');
    expect((await check(sign(invoice(template({ objects }))))).signers[0].claimedTime).toBeUndefined();
  });

  describe.each([
    INCLUSIVE,
    `${INCLUSIVE}#WithComments`,
    'http://www.w3.org/2006/12/xml-c14n11',
    EXCLUSIVE,
    `${EXCLUSIVE}WithComments`,
  ])('in the form %s', (form) => {
    const awkward = (signature) => `<?xml version="1.0"?>\n<?style  href="a" ?>\n<!-- before -->
      <r xmlns="urn:d" xmlns:a="urn:z" xmlns:B="urn:a" xmlns:ab="urn:ab" xmlns:u="urn:unused" xml:lang="en" xml:space="preserve">
      <a:part Id="one" z="&#9;&#10;\t&lt;>&quot;'" a:a="1" B:z="2" ab:a="3" xmlns:xml="http://www.w3.org/XML/1998/namespace">
        <![CDATA[<&>]]><![CDATA[]]><?empty?><!-- a < b & c --><!---->&#13;\u2028\u0085\ufffd😀&#x1F600;
        <x xmlns=""><y xmlns="urn:d"/><a:y xmlns:a="urn:z" xmlns=""/></x><a:y xmlns:a="urn:new"><a:y xmlns:a="urn:z"/></a:y>
        <n xmlns=""><part Id="two" xml:lang="fr" xmlns:u="urn:other"><u:q/></part><a:part Id="three"><i/></a:part></n>
        <part Id="four" B:k=""><CanonicalizationMethod><InclusiveNamespaces PrefixList="u"/></CanonicalizationMethod></part>
      </a:part>${signature}</r>\n<!-- after --><?end?>`;

    test.each(['', 'u #default B'])(
      'awkward XML is canonicalised alike, with prefixes “%s”',
      async (prefixes) => {
        const uris = ['#xpointer(/)', "#xpointer(id('one'))", '#one', '#two', '#three', '#four', ''];
        const references = [prefixes, '']
          .flatMap((prefixes) =>
            uris.map((uri) => reference({ uri, transforms: [ENVELOPED, form], prefixes })),
          )
          .join('<!-- <between> -->');
        const file = sign(awkward(template({ form, prefixes, references })), { ids: ['part'] });
        // libxml2 drops this declaration when it writes the file.
        const declared = replaced(
          file,
          '<a:part ',
          '<a:part xmlns:xml="http://www.w3.org/XML/1998/namespace" ',
        );
        const verdict = await checkText(declared);
        expect(verdict.codes.filter((code) => !code.startsWith('unknown'))).toEqual(
          form.endsWith('WithComments') ? [] : ['unsigned-comments'],
        );
        expect(verdict.integrity).toBe('intact');
      },
    );
  });

  test('gives the same parts however the file is saved', async () => {
    const text = sign(invoice().replace('Zoë', 'Zoë\u0093'))
      .toString()
      .replace(/^<\?xml.*\n/, '');
    const plain = text.replace(/&#x(..);/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
    const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n${plain}`;
    for (const file of [
      Buffer.from(`\ufeff${declared('UTF-8')}`),
      Buffer.from(`\n ${declared('UTF-8')}`.replaceAll('\n', '\r\n')),
      Buffer.from(declared('utf-16')),
      Buffer.from(`\ufeff${declared('UTF-8')}`, 'utf16le'),
      Buffer.from(declared('UTF-16'), 'utf16le'),
      Buffer.from(`\ufeff${declared('UTF-16')}`, 'utf16le').swap16(),
      Buffer.from(declared('ISO-8859-1'), 'latin1'),
    ])
      expect((await check(file)).parts.map(textOf)).toEqual([invoice('').replace('Zoë', 'Zoë\u0093')]);
    await expectVerdict(Buffer.from(declared('windows-1252'), 'latin1'), 'modified', 'changed');
    await expectVerdict(Buffer.from(declared('UTF-8'), 'latin1'), 'unchecked', 'damaged', 'UTF-8');
    await expectVerdict(declared('EBCDIC'), 'unchecked', 'unsupported', 'EBCDIC');
  });

  test('in part says which content is outside the signature', async () => {
    const verdict = await expectVerdict(totalOnly(), 'intact', 'partly-signed', '“payee”');
    expect(verdict.parts.map(textOf)).toEqual(['<total Id="total">100</total>']);
  });

  test.each([
    ['</ds:Signature>', '<ds:Object><total>900</total></ds:Object>$&'],
    ['</ds:Signature>', '<ds:Object>900</ds:Object>$&'],
    ['</ds:KeyInfo>', '<total>900</total>$&'],
    ['</ds:KeyInfo>', '<ds:total>900</ds:total>$&'],
  ])('does not cover content slipped in before %s', async (from, to) => {
    await expectVerdict(replaced(sign(), from, to), 'intact', 'partly-signed');
  });

  test('shows where a signed element was moved to, and refuses a second one with its ID', async () => {
    const wrapped = (id) => replaced(totalOnly(), /<total.*total>/, `<total ${id}>900</total><old>$&</old>`);
    const moved = await expectVerdict(wrapped(''), 'intact', 'partly-signed');
    expect(moved.signers[0].covers).toContain('“/invoice/old”');
    for (const name of ['Id', 'ID', 'xml:id'])
      await expectVerdict(wrapped(`${name}="total"`), 'unchecked', 'damaged', 'Several elements');
  });

  test.each([
    ['a second SignedInfo', /<ds:SignedInfo>.*<\/ds:SignedInfo>/s, '$&$&', 'damaged'],
    ['one attribute twice', '<payee', '<payee xmlns:a="urn:a" xmlns:b="urn:a" a:x="1" b:x="2"', 'damaged'],
    ['half a character', '>100<', '>&#xD800;<', 'damaged'],
    ['its end cut off', '</invoice>', '', 'damaged'],
    ['an entity', '<invoice>', '<!-- --><!DOCTYPE invoice [<!ENTITY e "x">]><invoice>&e;', 'unsupported'],
    ['an external DTD', '<invoice>', '<!DOCTYPE invoice SYSTEM "invoice.dtd"><invoice>', 'unsupported'],
    ['an HMAC', `${MORE}rsa-sha256`, `${DSIG}hmac-sha1`, 'unsupported'],
    ['an unknown canonicalisation', EXCLUSIVE, 'urn:other', 'unsupported'],
  ])('is unchecked with %s', async (_, from, to, code) => {
    expect((await expectVerdict(replaced(sign(), from, to), 'unchecked', code)).signers).toEqual([]);
  });

  test('is unchecked when it rests on an outside file, XPath, a manifest or MD5', async () => {
    writeFileSync(place.path('outside.txt'), 'outside');
    const xpath = reference({ transforms: ['http://www.w3.org/TR/1999/REC-xpath-19991116'] }).replace(
      '</ds:Transform>',
      '<ds:XPath>ancestor-or-self::total</ds:XPath>$&',
    );
    const objects = `<ds:Object><ds:Manifest Id="list">${byId('total')}</ds:Manifest></ds:Object>`;
    for (const [words, signature] of [
      ['outside the file', { references: reference({ uri: 'outside.txt', transforms: [] }) }],
      ['xpath', { references: xpath }],
      ['manifest', { references: byId('list'), objects }],
      ['md5', { references: reference({ digest: `${MORE}md5` }) }],
    ])
      await expectVerdict(sign(invoice(template(signature))), 'unchecked', 'unsupported', words);
  });

  test.each([
    ['32 signatures', template().repeat(32)],
    ['100 levels', '<a xmlns:b="urn:b">'.repeat(100_000)],
    ['200,000 elements', '<a/>'.repeat(200_000)],
    ['400,000 tags', '<!---->'.repeat(400_000)],
    ['256 attributes', `<a ${Array.from({ length: 50_000 }, (_, index) => `a${index}=""`).join(' ')}/>`],
    ['512 characters', `<a xmlns="${'a'.repeat(513)}"/>`],
  ])('is refused with more than %s', async (words, added) => {
    await expectVerdict(replaced(sign(), '<payee>', `${added}$&`), 'unchecked', 'unsupported', words);
  });

  test('is never intact with other signed content after a random edit', async () => {
    const objects = '<ds:Object Id="order"><order a="1">Ten boxes</order></ds:Object>';
    for (const file of [
      sign(),
      sign(template({ references: byId('order'), objects, keyInfo: '<ds:KeyValue/>' })),
    ]) {
      const original = await check(file);
      expect(original.integrity).toBe('intact');
      await fc.assert(
        fc.asyncProperty(edit, async (change) => {
          const { integrity, parts } = await check(edited(file, change));
          if (integrity === 'intact') expect(parts).toEqual(original.parts);
        }),
        { seed, numRuns: 300 },
      );
    }
  });
});

test.each([
  '<?xml version="1.0"?><invoice/>',
  '<!DOCTYPE html><p>Open<br>tags & more',
  `<invoice xmlns:ds="${DSIG}"><Signature>Zoë</Signature></invoice>`,
])('%s is unsigned', async (text) => {
  expect((await checkText(text)).codes).toEqual(['unsigned']);
});

test('encrypted XML is named as encrypted', async () => {
  const text = '<EncryptedData xmlns="http://www.w3.org/2001/04/xmlenc#"><CipherData/></EncryptedData>';
  expect((await expectVerdict(text, 'unchecked', 'encrypted')).codes).toEqual(['encrypted']);
});
