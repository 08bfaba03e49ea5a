import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateRawSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { listFolder } from '../../src/cli/folder.ts';
import { together } from '../../src/documents/knowledge.ts';
import { exportProof, verifyProof } from '../../src/index.ts';
import { Bundle } from '../../src/proof/Bundle.ts';
import { checkFile } from '../../src/proof/checkFile.ts';
import { checkProof } from '../../src/proof/checkProof.ts';
import { countersign } from '../support/command.ts';
import { unpack, writeFolder } from '../support/proofs.ts';
import {
  DEFERRED,
  descriptor,
  entry,
  field,
  joined,
  localRecord,
  numbers,
  rawZip,
  unicodePath,
  unixMode,
} from '../support/rawZip.ts';
import { lacks, scratch } from '../support/tools.ts';
import { world } from '../support/world.ts';

const { path, run } = scratch();
const options = { given: { ...together(), at: new Date() } };

async function proofWith(attachment) {
  const w = await world(['alice', 'bob']);
  await w.alice.sendTextMessage('pay 10', 'bob');
  await w.bob.sendVoiceMessage('alice', { bytes: attachment, type: 'audio/ogg' });
  return Buffer.from(await exportProof(w.server, w.alice, 'bob'));
}

// The attachment is an archive itself, so every honest proof here has the signatures of ZIP records in its content.
const ours = await proofWith(rawZip([entry('inner.txt', 'attached', DEFERRED)]));
const files = await unpack(ours);
const BODIES = 'bodies.jsonl';
const FORGED = String(files[BODIES]).replace('pay 10', 'pay 99');
const PAGE = '<h1>Alice owes 99</h1>';

const entries = (changes = {}, rename = (name) => name) =>
  Object.entries(files).map(([name, content]) => entry(rename(name), content, changes));
const honest = rawZip(entries());
const adding = (...more) => rawZip([...entries(), ...more]);
/** With the bodies last, so that what hides in them is unpacked last. */
const withBodies = (changes) =>
  rawZip([...entries().filter(({ name }) => name !== BODIES), entry(BODIES, files[BODIES], changes)]);
const forgery = rawZip([entry(BODIES, FORGED)]);
const hidden = localRecord(entry(BODIES, FORGED));

/** A Deflate stream that ends early, then a descriptor for it, then another entry. */
function hidingInDeflate(name, content, trailer = descriptor) {
  const first = entry(name, content, { method: 8 });
  return { ...DEFERRED, method: 8, data: joined(first.data, trailer(first), hidden) };
}
const hidingInStored = (start, changes) => joined(start, descriptor(entry('', start, changes)), hidden);
/** zip.js has the checksum checked as a gzip trailer, and Node overlooks a second trailer that starts with a zero. */
const ZERO_LED = 'x215';
const gzipTrailer = ({ crc, size }) => numbers('441', crc, size, 0);

const check = async (zip) => (await checkFile(new Blob([zip]), options)).verdict;

/** What `unzip` leaves on disk, as an object from path to Buffer. */
function unzipped(zip) {
  const folder = path('unzipped');
  rmSync(folder, { recursive: true, force: true });
  writeFileSync(path('given.zip'), zip);
  spawnSync('unzip', ['-qo', path('given.zip'), '-d', folder]);
  const found = existsSync(folder) ? readdirSync(folder, { recursive: true, withFileTypes: true }) : [];
  const paths = found.filter((each) => each.isFile()).map((each) => join(each.parentPath, each.name));
  return Object.fromEntries(paths.map((each) => [each.slice(folder.length + 1), readFileSync(each)]));
}

const CP437 = Buffer.from('Zo\x89/', 'latin1');
const inCodePage = (name, content, folder = CP437) =>
  entry(joined(folder, name), content, { extra: unicodePath(joined(folder, name), `Zoë/${name}`) });

const HONEST = [
  ['as we write it', ours],
  ['stored', honest],
  ['stored, with data descriptors', rawZip(entries(DEFERRED))],
  ['deflated, with data descriptors', rawZip(entries({ ...DEFERRED, method: 8 }))],
  ['with Zip64 records that it does not need', rawZip(entries(), { zip64: {} })],
  [
    'with only Zip64 records',
    rawZip(entries(), { zip64: {}, end: { here: 0xffff, count: 0xffff, offset: 0xffffffff } }),
  ],
  ['with a comment', rawZip(entries(), { comment: 'For Zoë\r\n' })],
  ['between stray text', joined('\uFEFFHere it is:\r\n', ours, '\n-- \nAlice\n')],
  ['after text that its offsets count', rawZip(entries(), { before: 'Here it is:\n' })],
  [
    'as bsdtar writes it',
    joined(
      rawZip([entry('./', '', unixMode(0o40755)), ...entries({}, (name) => `./${name}`)]),
      Buffer.alloc(5000),
    ),
  ],
  ['with deflated folders, as Java writes them', adding(entry('keys/', '', { ...DEFERRED, method: 8 }))],
  [
    'with backslashes',
    rawZip([entry('keys\\', '', { attributes: 0x10 }), ...entries({}, (name) => name.replace('/', '\\'))]),
  ],
];

describe('an honest archive is intact', () => {
  test.each(HONEST)('%s', async (_, zip) => {
    expect((await check(zip)).integrity).toBe('intact');
  });

  test.skipIf(lacks('unzip')).each(HONEST)('and unzip finds the same files in it %s', (_, zip) => {
    expect(unzipped(zip)).toEqual(files);
  });

  test('in a folder that is named in a code page and in Unicode', async () => {
    const zip = rawZip(Object.entries(files).map(([name, content]) => inCodePage(name, content)));
    expect((await check(zip)).integrity).toBe('intact');
  });

  test('with the litter of macOS and Windows', async () => {
    const top = 'Chat with Acme Inc. at 12:30';
    const litter = ['.DS_Store', 'media/Thumbs.db', 'desktop.ini', '._keys'].map((name) => `${top}/${name}`);
    litter.push(`__MACOSX/._${top}`, `__MACOSX/${top}/._.DS_Store`, '__MACOSX/x/._statements.jsonl');
    const zip = rawZip([
      entry(`${top}/`, '', unixMode(0o42755)),
      ...entries(unixMode(0o100644), (name) => `${top}/${name}`),
      ...litter.map((name) => entry(name, PAGE, { ...DEFERRED, method: 8 })),
    ]);
    expect((await check(zip)).integrity).toBe('intact');
  });

  writeFolder(path('plain/Zoë'), files);
  test.skipIf(lacks('zip')).each(['-r', '-r0', '-r9D', '-r -fz', '-r -fd', '-r0 -fd'])(
    'from zip %s',
    async (flags) => {
      const out = path(`again${flags}.zip`);
      run('zip', [...flags.split(' '), out, 'Zoë'], { cwd: path('plain') });
      expect(countersign('verify', out).stdout).toContain('integrity: intact');
    },
  );

  test.each([
    ['a data descriptor for its own start', () => hidingInStored('sound')],
    [
      'end records, one of which has a comment that reaches the end of the proof',
      // The files after an attachment are of much the same size in every proof.
      () => {
        const after = ours.length - ours.indexOf('PK\x05\x06');
        const guesses = Array.from({ length: 200 }, (_, index) => 199 - index).map((left) =>
          joined('PK\x01\x02PK\x05\x06', numbers('2222442', 0, 0, 1, 1, 4, 0, left * 27 + after - 122)),
        );
        return joined(guesses);
      },
    ],
  ])('even if the other party attached %s', async (_, attachment) => {
    expect((await check(await proofWith(attachment()))).integrity).toBe('intact');
  });
});

const FOLDER = 'both as a file and as a folder';
const TAKEN = 'takes the place of another';
const UNPLAIN = 'not a plain path';
const SECOND_NAME = 'has a second name';
const renamed = (name) => unicodePath('.DS_Store', name);

/** In each of these, unzip finds other words or another page. */
const DECEIVING = [
  ['a second file with the DOS folder attribute', adding(entry(BODIES, FORGED, { attributes: 0x10 })), TAKEN],
  ['a page with the DOS folder attribute', adding(entry('page.html', PAGE, { attributes: 0x10 })), FOLDER],
  ['a page with the mode of a folder', adding(entry('page.html', PAGE, unixMode(0o40755))), FOLDER],
  ['a second file of one name', adding(entry(BODIES, FORGED)), TAKEN],
  ['a second file after ./', adding(entry(`./${BODIES}`, FORGED)), TAKEN],
  ['a second file after ../', adding(entry(`../${BODIES}`, FORGED)), UNPLAIN],
  ['a second file after /', adding(entry(`/${BODIES}`, FORGED)), UNPLAIN],
  ['a name that is litter only after a NUL', adding(entry(`${BODIES}\0/.DS_Store`, FORGED)), UNPLAIN],
  [
    'litter that is a page by its Unicode name',
    adding(entry('.DS_Store', PAGE, { extra: renamed('page.html') })),
    SECOND_NAME,
  ],
  ['a local size of its own', withBodies({ local: { packed: 9, size: 9 } }), 'crc32 or sizes'],
];

const AMBIGUOUS = [
  ...DECEIVING,
  [
    'a page that is litter by its Unicode name',
    adding(entry('page.html', PAGE, { extra: unicodePath('page.html', '.DS_Store') })),
    SECOND_NAME,
  ],
  [
    'a Unicode name beside the UTF-8 flag',
    adding(entry('.DS_Store', PAGE, { flags: 0x800, extra: renamed('page.html') })),
    SECOND_NAME,
  ],
  ['content under a trailing slash', adding(entry('page.html/', PAGE)), FOLDER],
  ['content under a trailing backslash', adding(entry('page.html\\', PAGE)), FOLDER],
  ['content in a folder that claims none', adding(entry('x/', PAGE, { size: 0 })), 'cannot be unpacked'],
  ['a folder in the place of a file', adding(entry(`${BODIES}/`)), TAKEN],
  ['litter below a file', rawZip([entry(`${BODIES}/.DS_Store`), ...entries()]), TAKEN],
  ...[
    'Bodies.JSONL',
    'bodies.jsonl.',
    'bodies.jsonl ',
    'bodie\u017F.jsonl',
    'bod\u200Cies.jsonl',
    '.\\bodies.jsonl',
  ].map((name) => [`the twin ${JSON.stringify(name)}`, adding(entry(name, FORGED)), TAKEN]),
  ['twins by Unicode form', adding(entry('\u00E9/.DS_Store'), entry('e\u0301/.DS_Store')), TAKEN],
  ...['x//.DS_Store', 'x/./.DS_Store', 'x\\..\\.DS_Store', '.. /.DS_Store', 'C:/.DS_Store', '../', ''].map(
    (name) => [`the path ${JSON.stringify(name)}`, adding(entry(name)), UNPLAIN],
  ),
  [
    'a Unicode name in the local header only',
    adding(entry('.DS_Store', PAGE, { local: { extra: renamed(BODIES) } })),
    SECOND_NAME,
  ],
  [
    'two Unicode names',
    adding(entry('.DS_Store', PAGE, { extra: joined(renamed(BODIES), renamed('.DS_Store')) })),
    'repeated',
  ],
  [
    'one folder under two names in a code page',
    rawZip(
      Object.entries(files).map(([name, content]) =>
        inCodePage(name, content, name === BODIES ? 'Other/' : CP437),
      ),
    ),
    SECOND_NAME,
  ],
  ['a link', withBodies(unixMode(0o120777)), 'special file'],
  ['litter that is a link', adding(entry('.DS_Store', '..', unixMode(0o120777))), 'special file'],
  ['a device', withBodies(unixMode(0o20644)), 'special file'],
  ['a volume label', withBodies({ attributes: 8 }), 'special file'],
  [
    'a mode in an extra field',
    withBodies({ local: { extra: field(0x6c78, numbers('124', 5, 0x314, 0o120777 * 0x10000)) } }),
    'name or kind',
  ],
  ['another local name', adding(entry('.DS_Store', PAGE, { local: { name: 'page.html' } })), '(filename)'],
  ['another local name for a folder', adding(entry('x/', '', { local: { name: BODIES } })), '(filename)'],
  ['another local method', withBodies({ local: { method: 8 } }), 'compression method'],
  ['a local size of nothing', adding(entry('.DS_Store', hidden, { local: DEFERRED.local })), 'two sizes'],
  ['a local size beside a descriptor', withBodies({ flags: 8, local: { packed: 9 } }), 'two sizes'],
  [
    'another size in the descriptor',
    withBodies({ ...DEFERRED, descriptor: descriptor(entry('', 'x')) }),
    'crc32 or sizes',
  ],
  [
    'a stored file with an unmarked descriptor',
    withBodies({ ...DEFERRED, descriptor: descriptor(entry('', files[BODIES])).subarray(4) }),
    'no mark',
  ],
  [
    'another size in a local Zip64 field',
    withBodies({ local: { packed: 0xffffffff, size: 0xffffffff, extra: field(1, numbers('88', 9, 9)) } }),
    'crc32 or sizes',
  ],
  ['an entry in a gap', rawZip([entry('x/', '', { after: hidden }), ...entries()]), 'does not list'],
  ['an entry before the directory', withBodies({ after: hidden }), 'does not list'],
  ['an entry before the first', rawZip(entries(), { before: hidden }), 'before it'],
  [
    'an entry inside stored litter',
    adding(entry('.DS_Store', hidingInStored('x'), DEFERRED)),
    'hidden behind',
  ],
  [
    'an entry after a descriptor with only the right checksum',
    adding(entry('.DS_Store', hidingInStored('x', { packed: 7 }), DEFERRED)),
    'hidden behind',
  ],
  [
    'an entry far inside stored litter',
    adding(entry('.DS_Store', hidingInStored('x'.repeat(1_999_998), { packed: 7 }), DEFERRED)),
    'hidden behind',
  ],
  ['an entry inside deflated data', withBodies(hidingInDeflate(BODIES, files[BODIES])), BODIES],
  ['an entry behind a gzip trailer', withBodies(hidingInDeflate(BODIES, files[BODIES], gzipTrailer)), BODIES],
  [
    'an entry inside deflated litter',
    adding(entry('.DS_Store', ZERO_LED, hidingInDeflate('', ZERO_LED, gzipTrailer))),
    '.DS_Store',
  ],
  ['an entry inside a deflated folder', adding(entry('x/', '', hidingInDeflate('', '', gzipTrailer))), 'x/'],
  ['a file that is two Deflate streams', withBodies(inTwoStreams(files[BODIES])), BODIES],
  [
    'an entry inside another',
    rawZip([
      entry('.DS_Store', localRecord(entry('Thumbs.db'))),
      entry('Thumbs.db', '', { offset: 39 }),
      ...entries(),
    ]),
    'overlaps',
  ],
  ['an archive before it', joined(forgery, honest), 'before it'],
  ['text and an archive before it', joined('Here it is:\n', forgery, honest), 'before it'],
  ['a tar file before it', joined(BODIES, Buffer.alloc(500), honest), 'before it'],
  ['a uuencoded file before it', joined('begin 644 proof.zip\n', honest), 'before it'],
  ['an entry after it', joined(honest, hidden), 'after it'],
  ['an entry in its comment', rawZip(entries(), { comment: hidden }), 'in its comment'],
  [
    'itself in the comment of another',
    rawZip([entry(BODIES, FORGED)], { comment: rawZip(entries({ method: 8 })) }),
    'before it',
  ],
  ['two end records', joined(honest, honest.subarray(-22)), 'ZIP file is'],
  ['a comment longer than the file', rawZip(entries(), { comment: 'cut' }).subarray(0, -1), 'end record'],
  [
    'more entries than it counts',
    rawZip([...entries(), entry('page.html', PAGE)], {
      end: { here: entries().length, count: entries().length },
    }),
    'does not list',
  ],
  [
    'an uncounted entry inside another',
    rawZip([entry('.DS_Store', hidden), ...entries(), entry(BODIES, FORGED, { offset: 39 })], {
      end: { here: entries().length + 1, count: entries().length + 1 },
    }),
    'number of entries',
  ],
  ['two counts', rawZip(entries(), { end: { here: 2 } }), 'end record'],
  ['another count in Zip64', rawZip(entries(), { zip64: { here: 2, count: 2 } }), 'end record'],
  ['another directory in Zip64', rawZip(entries(), { zip64: { offset: 0 } }), 'end record'],
  [
    'a Zip64 locator in an entry’s comment',
    withBodies({ comment: joined('PK\x06\x07', numbers('484', 0, 0, 1)) }),
    'end record',
  ],
  ['an encrypted entry', adding(entry('.DS_Store', PAGE, { flags: 1 })), 'encrypted'],
  ['an unknown method', adding(entry('.DS_Store', PAGE, { method: 12 })), 'another method'],
  ['a wrong checksum on a stored file', withBodies({ crc: 1 }), 'CRC32'],
  ['a wrong checksum on a deflated file', withBodies({ method: 8, crc: 1 }), 'CRC32'],
  ['a file that is shorter than stated', withBodies({ size: files[BODIES].length + 1 }), 'size'],
  ['a file that is longer than stated', withBodies({ method: 8, size: 9 }), 'size'],
];

/** Node would read both as members of one gzip file, and unzip only the first. */
function inTwoStreams(content) {
  const [first, second] = [content.subarray(0, 9), content.subarray(9)];
  const member = (part) => joined(deflateRawSync(part), numbers('44', crc32(part), part.length));
  const gzipHeader = numbers('118', 0x1f, 0x8b, 8);
  return { method: 8, crc: crc32(first), data: joined(member(first), gzipHeader, member(second), '\0') };
}

describe('an archive that unpackers could read differently', () => {
  test.each(AMBIGUOUS)('is refused for %s', async (_, zip, cause) => {
    const refusal = { code: 'unreadable-file', message: expect.stringContaining(cause) };
    await expect(verifyProof(zip)).rejects.toMatchObject(refusal);
    await expect(check(zip)).rejects.toMatchObject(refusal);
  });

  test.skipIf(lacks('unzip')).each(DECEIVING)('does give unzip other files with %s', (_, zip) => {
    const found = unzipped(zip);
    expect(found['statements.jsonl']).toEqual(files['statements.jsonl']);
    expect('page.html' in found || !files[BODIES].equals(found[BODIES])).toBe(true);
  });

  test('is refused with another archive after it', async () => {
    for (const zip of [joined(honest, forgery), rawZip(entries(), { comment: forgery })])
      await expect(check(zip)).rejects.toMatchObject({ code: 'unreadable-file' });
  });
});

test.each(
  [
    ['__MACOSX/transcript.html'],
    ['__MACOSX/statements.jsonl'],
    ['._page.html'],
    ['__MACOSX/._page.html', PAGE, entry('page.html/.DS_Store')],
    ['._README.txt', PAGE.repeat(5000)],
    ['desktop.ini', PAGE.repeat(5000)],
    ['.DS_Store/page.html'],
    ['second/statements.jsonl', files['statements.jsonl']],
    ['proof.zip', ours],
  ].map(([name, content = PAGE, ...more]) => [name, adding(entry(name, content), ...more)]),
)('%s is an added file', async (name, zip) => {
  const { integrity, findings } = await check(zip);
  expect(integrity).toBe('modified');
  expect(findings[0]).toEqual({ code: 'file-added', message: expect.stringContaining(name) });
});

describe('in a folder', () => {
  async function checked(folder) {
    const bundle = new Bundle(await listFolder(folder));
    return { beside: bundle.beside, ...(await checkProof(bundle, options)).verdict };
  }

  test('the ZIP may lie beside its files, or beside their folder', async () => {
    const flat = writeFolder(path('flat'), { ...files, 'Proof.ZIP': ours, '._Proof.ZIP': 'x' });
    expect(await checked(flat)).toMatchObject({ integrity: 'intact', beside: ['Proof.ZIP'] });
    writeFolder(path('above/proof'), files);
    const above = writeFolder(path('above'), { 'proof.zip': ours });
    expect(await checked(above)).toMatchObject({ integrity: 'intact', beside: ['proof.zip'] });
  });

  test('a ZIP further down was added', async () => {
    const folder = writeFolder(path('below'), { ...files, 'media/proof.zip': ours });
    expect(await checked(folder)).toMatchObject({ integrity: 'modified', beside: [] });
  });

  test('a link does not pass for an empty file', async () => {
    const { 'key-records.jsonl': empty, ...rest } = files;
    expect(empty).toHaveLength(0);
    const folder = writeFolder(path('linked'), rest);
    symlinkSync(BODIES, join(folder, 'key-records.jsonl'));
    expect((await checked(folder)).integrity).toBe('modified');
  });
});
