import { readFileSync } from 'node:fs';
import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { exportProof, verifyProof } from '../../src/index.ts';
import { pack, resigned, runReadme, unpack, withRows, writeFolder } from '../support/proofs.ts';
import { PAGE } from '../support/secondProof.ts';
import { lacks, scratch } from '../support/tools.ts';
import { about, text, world } from '../support/world.ts';

const HOSTILE = '<img src=x onerror=alert(1)></p><a href="https://example.org">\n</main>\u202E&amp;';
const { path } = scratch();
const w = await world(['alice', 'bob']);
const request = await w.post('alice', 'bob', text('Pay 10', { approval: true }));
await w.read('bob', 'alice');
await w.post('bob', 'alice', about(request, 'answer', { answer: 'declined' }));
await w.post('bob', 'alice', text(HOSTILE));
const files = await unpack(await exportProof(w.server, w.alice, 'bob'));
const html = String(files[PAGE]);

const fixture = (name) => readFileSync(`test/fixtures/proof2/${name}.zip`);
const documentOf = (source) => new JSDOM(String(source)).window.document;
const textsIn = (root, selector) =>
  [...root.querySelectorAll(selector)].map((each) => each.textContent.trim());
const afresh = (changed, manifest) => resigned(changed, (data) => w.signAs('alice', data), manifest);
async function outcomeOf(changed) {
  const { integrity, findings } = await verifyProof(await pack(await changed));
  return integrity === 'intact' ? [integrity] : [integrity, findings[0].code];
}

test('the page says who answered what, numbers messages without holes, and calls itself no evidence', () => {
  const page = documentOf(html);
  expect(JSON.parse(files['manifest.json'])).toMatchObject({ v: 'countersign-proof/2', page: 1 });
  expect(textsIn(page, '.request')[0]).toMatch(/alice asked .bob to approve this.*Pay 10.*bob declined/s);
  expect(textsIn(page, 'article header').map((each) => /no\.\s(\d)/.exec(each)[1])).toEqual(['1', '2', '3']);
  expect(textsIn(page, '.warning')[0]).toContain('Only a check makes this page evidence');
  expect(textsIn(page, '.signer code').map((each) => each.replaceAll(' ', ''))).toEqual([
    w.ids.alice,
    w.ids.bob,
  ]);
});

test('users’ text stays text, and nothing in a page runs or leads outside the proof', async () => {
  expect(textsIn(documentOf(html), '.words').at(-1)).toBe(HOSTILE.replace('\u202E', '⟨U+202E⟩'));
  for (const source of [
    html,
    (await unpack(fixture('group')))[PAGE],
    (await unpack(fixture('range')))[PAGE],
  ]) {
    const elements = [...documentOf(source).querySelectorAll('*')];
    const attributes = elements.flatMap((each) => [...each.attributes]);
    expect(elements.map(({ localName }) => localName).join(' ')).not.toMatch(
      /\b(script|link|iframe|object|form|base|b)\b/,
    );
    expect(attributes.filter(({ name }) => name.startsWith('on'))).toEqual([]);
    for (const { name, value } of attributes.filter(({ name }) => name === 'src' || name === 'href'))
      expect(value).toMatch(name === 'src' ? /^media\/[0-9a-f]{64}\.\w+$/ : /^#\w+$/);
    expect(String(source)).not.toMatch(/url\(|@import/);
  }
});

test.each(['group', 'range'])(
  'the stored proof “%s” is intact, so its page is still drawn byte for byte',
  async (name) => {
    expect((await verifyProof(fixture(name))).integrity).toBe('intact');
  },
);

test('the page seals only an answer that is plain, and leaves the others to a check', async () => {
  const requests = textsIn(documentOf((await unpack(fixture('group')))[PAGE]), '.request');
  expect(requests[0]).toMatch(
    /Print this\?.*Bob approved.*Carol <b> answered more than once.*דוד answered .* withheld.*was edited/s,
  );
  expect(requests[1]).toMatch(/Print this twice\?.*Bob declined/s);
  expect(requests[2]).toMatch(/Only a check shows whether they did.*no answer.*withdrawn/s);
  expect(requests[3]).toMatch(/Alice wrote this.*The edit is shown.*nothing here shows that it asked/s);
  expect(requests[4]).toMatch(/Carol <b> answered .* takes them out of the group/);
  expect(requests[4]).toMatch(
    /Bob approved.*may have disowned.*דוד answered .* not all that they signed is here/s,
  );
});

describe('an exporter who wants another page', () => {
  const forged = { ...files, [PAGE]: html.replaceAll('declined', 'approved') };
  const { [PAGE]: _, ...without } = files;
  const first = { v: 'countersign-proof/1', page: undefined };

  test.each([
    ['changes it', () => forged, ['modified', 'file-changed']],
    ['changes it under a fresh manifest', () => afresh(forged), ['modified', 'page-changed']],
    [
      'adds a line to it',
      () => afresh({ ...files, [PAGE]: `${html}<p>Approved\n` }),
      ['modified', 'page-changed'],
    ],
    [
      'keeps it and withholds what it shows',
      () =>
        afresh(
          withRows(files, (rows) => rows.with(0, rows[0].with(2, ''))),
          { withheld: [1] },
        ),
      ['modified', 'page-changed'],
    ],
    ['calls the proof version 1', () => afresh(forged, first), ['modified', 'file-added']],
    ['adds a second', () => afresh({ ...files, 'summary.html': 'Approved' }), ['modified', 'file-added']],
    ['names no rendering', () => afresh(forged, { page: undefined }), ['modified', 'manifest-altered']],
    ['deletes it', () => without, ['incomplete', 'file-missing']],
    ['deletes it under a fresh manifest', () => afresh(without), ['incomplete', 'file-missing']],
    ['leaves it out of a version 1 proof', () => afresh(without, first), ['intact']],
  ])('%s', async (_, change, outcome) => {
    expect(await outcomeOf(change())).toEqual(outcome);
  });

  test('names a later rendering, and gets no verdict', async () => {
    await expect(outcomeOf(afresh(forged, { page: 2 }))).rejects.toMatchObject({ code: 'newer-version' });
  });

  test.skipIf(lacks('openssl', 'awk'))(
    'is not caught by the commands under a fresh manifest, and they say so',
    async () => {
      const outputs = [await afresh(forged), forged, await afresh(forged, first), await afresh(without)].map(
        (each, index) => runReadme(writeFolder(path(`forged ${index}`), each)),
      );
      expect(outputs.map(({ status }) => status)).toEqual([0, 1, 1, 1]);
      expect(outputs[0].output).toContain('WARNING: only Countersign checks that conversation.html');
    },
  );
});

test('a page that was saved again with CRLF, a BOM or as UTF-16 is the same page', async () => {
  const saved = `\uFEFF${html.replaceAll('\n', '\r\n')}`;
  for (const encoding of ['utf8', 'utf16le'])
    expect(await outcomeOf({ ...files, [PAGE]: Buffer.from(saved, encoding) })).toEqual(['intact']);
});
