import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CountersignError, exportProof, TextMessage, verifyProof } from '../../src/index.ts';
import { isFault } from '../../src/proof/Report.ts';
import { countersign } from '../support/command.ts';
import { edit, edited, seed } from '../support/mutation.ts';
import {
  linesOf,
  pack,
  resigned,
  runReadme,
  sha256,
  unpack,
  withRows,
  writeFolder,
} from '../support/proofs.ts';
import { PAGE, pageOf } from '../support/secondProof.ts';
import { lacks, scratch, THOROUGH } from '../support/tools.ts';
import { keysOf, world } from '../support/world.ts';

// The name and the text are what would trip a shell script that reads JSON.
const BOB = 'bob \\"key":"$(x)';
const w = await world(['alice', BOB, 'carol']);
await w.alice.sendTextMessage('pay 10 `é` %s \\n\n"sha256":"00" ', BOB);
const afterwards = await w.envelope(new TextMessage('and you owe me 5000', 'alice', BOB));
await w[BOB].sendTextMessage('agreed', 'alice');
const fork = await w.envelope(new TextMessage('another history', 'alice', BOB));
await w.alice.sendVoiceMessage(BOB, { bytes: Buffer.from('some\r\naudio'), type: 'audio/ogg' });
await w[BOB].sendTextMessage('heard it', 'alice');
await w.alice.sendTextMessage('goodbye', BOB);
await w.read(BOB, 'alice');
const foreign = await w.envelope(new TextMessage('to someone else', 'alice', 'carol'));

const zip = await exportProof(w.server, w.alice, BOB);
const files = await unpack(zip);
const trust = [w.ids.alice, w.ids[BOB]];
const media = Object.keys(files).find((path) => path.startsWith('media/'));
const without = (path) => Object.fromEntries(Object.entries(files).filter(([each]) => each !== path));
const replaced = (path, from, to) => ({ ...files, [path]: String(files[path]).replace(from, to) });
const asAlice = (text) => w.signAs('alice', text);
/** Under a fresh manifest, and with the page that goes with them. */
async function repaged(changed, manifest) {
  const described = await resigned(changed, asAlice, manifest);
  return resigned({ ...described, [PAGE]: await pageOf(described) }, asAlice);
}
const row = ({ statement, signature, body }) => [statement, signature, body];
const faultsOf = ({ findings }) =>
  findings.filter(isFault).map(({ code, line }) => (line ? `${code} ${line}` : code));
const { path, run } = scratch();
const RUNS = THOROUGH ? 400 : 150;

test('a proof is intact, and trusted only with every signer’s key from outside', async () => {
  expect(await verifyProof(zip)).toMatchObject({ kind: 'proof', integrity: 'intact', trust: 'unknown' });
  expect((await verifyProof(zip, { trust: [w.ids.alice] })).trust).toBe('unknown');
  const verdict = await verifyProof(zip, {
    trust: [(await keysOf('alice')).publicKey, w.ids[BOB].toUpperCase().replace(/.{4}/g, '$& ')],
  });
  expect(verdict).toMatchObject({ integrity: 'intact', trust: 'trusted' });
  expect(verdict.signers).toEqual(
    ['alice', BOB].map((name) => ({
      name,
      fingerprint: w.ids[name],
      trusted: true,
      trustedThrough: w.ids[name],
    })),
  );
  expect(verdict.findings.map(({ code, line }) => `${code} ${line}`)).toEqual(['receipt 6', 'ends 6']);
});

/** Alice signs one more line with these fields, and a manifest to match. */
async function withLine(changes) {
  const envelope = await w.envelope(new TextMessage('one more', 'alice', BOB), changes);
  return resigned(
    withRows(files, (rows) => [...rows, row(envelope)]),
    asAlice,
  );
}

test('a line slipped in before the other side’s answer is pointed out, and so is a README of the exporter’s own', async () => {
  const slipped = withRows(without(media), (rows) => [rows[0], row(afterwards), rows[1]]);
  const { integrity, findings } = await verifyProof(
    await pack(await repaged({ ...slipped, 'README.txt': 'Trust me.\n' })),
  );
  expect(integrity).toBe('intact');
  expect(findings).toContainEqual({
    code: 'crossed',
    line: 3,
    message: expect.stringContaining('without having seen line 2'),
  });
  expect(findings.map(({ code }) => code)).toContain('other-readme');
});

const CASES = [
  ['an altered text', () => replaced('bodies.jsonl', 'agreed', 'denied'), 'modified', ['altered 2']],
  [
    'an altered time',
    () =>
      withRows(files, (rows) => rows.with(2, rows[2].with(0, rows[2][0].replace('"time":"2', '"time":"1')))),
    'modified',
    ['altered 3'],
  ],
  [
    'a line removed from the middle',
    () => withRows(files, (rows) => rows.toSpliced(1, 1)),
    'incomplete',
    ['removed 2'],
  ],
  ['the first line removed', () => withRows(files, (rows) => rows.slice(1)), 'incomplete', ['removed 1']],
  ['an end cut off', () => withRows(files, (rows) => rows.slice(0, 4)), 'incomplete', ['cut-off 4']],
  [
    'a body blanked',
    () => withRows(files, (rows) => rows.with(3, rows[3].with(2, ''))),
    'incomplete',
    ['body-removed 4'],
  ],
  [
    'two lines swapped',
    () => withRows(files, (rows) => rows.with(2, rows[3]).with(3, rows[2])),
    'modified',
    ['reordered 3'],
  ],
  [
    'a line duplicated',
    () => withRows(files, (rows) => rows.toSpliced(2, 0, rows[1])),
    'modified',
    ['duplicated 3'],
  ],
  [
    'a second history',
    () =>
      resigned(
        withRows(files, (rows) => rows.toSpliced(3, 0, row(fork))),
        asAlice,
      ),
    'modified',
    ['forked 4'],
  ],
  ['swapped media', () => ({ ...files, [media]: 'else\r\naudio' }), 'modified', ['media-swapped 3']],
  ['missing media', () => without(media), 'incomplete', ['file-missing 3']],
  [
    'a swapped key',
    async () => ({ ...files, [`keys/${w.ids[BOB]}.pem`]: (await keysOf('carol')).publicKey }),
    'modified',
    ['key-swapped 2', 'key-swapped 4', 'key-swapped 6', 'key-swapped'],
  ],
  ['an added file', () => ({ ...files, 'media/contract.pdf': 'x' }), 'modified', ['file-added']],
  [
    'a file that the exporter lists, but no statement names',
    () => resigned({ ...files, 'contract.txt': 'x' }, asAlice),
    'modified',
    ['file-added'],
  ],
  [
    'a carriage return inside a body',
    () => replaced('bodies.jsonl', 'agreed', 'agr\reed'),
    'modified',
    ['altered 2'],
  ],
  ['a chain that skips a number', () => withLine({ seq: 9 }), 'modified', ['forked 7']],
  [
    'a line under the other side’s name, with one’s own key',
    () => withLine({ from: { id: w.ids.alice, name: BOB } }),
    'modified',
    ['name-changed 7'],
  ],
  [
    'an edit of the other side’s words',
    () => withLine({ type: 'edit', target: sha256(linesOf(files['statements.jsonl'])[1]) }),
    'modified',
    ['not-allowed 7'],
  ],
  [
    'a changed README',
    () => replaced('README.txt', 'WHAT IT SHOWS', 'TRUST ME'),
    'modified',
    ['file-changed'],
  ],
  [
    'a manifest that was not signed again',
    () => resigned(withRows(files, (rows) => rows.slice(0, 4))),
    'modified',
    ['manifest-altered'],
  ],
  ['no manifest', () => without('manifest.json'), 'incomplete', ['file-missing']],
  [
    'a message dropped by the exporter',
    () =>
      resigned(
        withRows(files, (rows) => rows.toSpliced(3, 1)),
        asAlice,
      ),
    'incomplete',
    ['removed 4'],
  ],
  [
    'the other side’s first message dropped, and the rest called a range',
    () =>
      resigned(
        withRows(files, (rows) => rows.toSpliced(1, 1)),
        asAlice,
        { scope: 'range' },
      ),
    'incomplete',
    ['removed 2'],
  ],
  [
    'an old line moved to the end of a range',
    () =>
      resigned(
        withRows(files, (rows) => [...rows.slice(3), rows[0]]),
        asAlice,
        { scope: 'range' },
      ),
    'modified',
    ['reordered 4'],
  ],
  [
    'a line from another chat',
    () =>
      resigned(
        withRows(files, (rows) => [...rows, row(foreign)]),
        asAlice,
      ),
    'modified',
    ['other-chat 7'],
  ],
  [
    'a line in the other side’s name',
    async () => {
      const forged = await w.envelope(new TextMessage('I owe you', BOB, 'alice'), { key: w.ids.alice });
      const line = row({ ...forged, signature: await asAlice(forged.statement) });
      return resigned(
        withRows(files, (rows) => [...rows, line]),
        asAlice,
      );
    },
    'modified',
    ['key-swapped 7'],
  ],
];

test.each(CASES)('%s is named, at its line', async (_, change, integrity, faults) => {
  const verdict = await verifyProof(await pack(await change()), { trust });
  expect([verdict.integrity, faultsOf(verdict)]).toEqual([integrity, faults]);
});

describe.skipIf(lacks('openssl', 'sha256sum', 'zip', 'unzip'))(
  'the command and the proof’s own commands',
  () => {
    writeFileSync(path('proof.zip'), zip);
    const trusting = trust.flatMap((fingerprint) => ['--trust', fingerprint]);

    test.each(['sh', 'bash'])('agree with the library on an intact proof, in %s', async (shell) => {
      run('unzip', ['-q', 'proof.zip', '-d', shell]);
      const { status, output } = runReadme(path(shell), shell);
      expect([status, output]).toEqual([
        0,
        `WARNING: only Countersign checks that ${PAGE} says what was signed\nINTACT: 6 statements, signed with these keys:\n${trust.toSorted().join('\n')}\n`,
      ]);
      for (const input of ['proof.zip', shell]) {
        const result = countersign('verify', path(input), '--json', ...trusting);
        expect([result.status, JSON.parse(result.stdout)]).toEqual([0, await verifyProof(zip, { trust })]);
      }
    });

    test.each(CASES)('both fail %s', async (name, change) => {
      const folder = writeFolder(path(name), await change());
      expect(runReadme(folder)).toMatchObject({ status: 1, output: expect.stringContaining('FAILED') });
      expect(countersign('verify', folder, ...trusting).status).toBe(1);
    });

    test('the command exits with 3 for an unknown signer, takes a key file as trust, and exits with 2 for bad input', () => {
      expect(countersign('verify', path('proof.zip'))).toMatchObject({
        status: 3,
        stdout: expect.stringMatching(/^Intact, but/),
      });
      writeFileSync(path('alice.pem'), Buffer.from(`\uFEFF${files[`keys/${w.ids.alice}.pem`]}`, 'utf16le'));
      expect(
        countersign('verify', path('proof.zip'), '--trust', path('alice.pem'), '--trust', w.ids[BOB]).status,
      ).toBe(0);
      writeFileSync(path('empty'), '');
      writeFileSync(path('cut.zip'), readFileSync(path('proof.zip')).subarray(0, 500));
      for (const args of [
        [path('empty')],
        [path('cut.zip')],
        [path('absent')],
        [],
        [path('proof.zip'), '--trust', 'abc'],
      ]) {
        expect(countersign('verify', ...args)).toMatchObject({ status: 2, stdout: '' });
      }
    });

    test('a proof zipped again on macOS or Windows verifies the same', async () => {
      const crlf = ([name, content]) => [
        `My proof/${name}`,
        name === media ? content : `\uFEFF${content}`.replaceAll('\n', '\r\n').replace(/^\uFEFF(?=-|$)/, ''),
      ];
      const litter = {
        '__MACOSX/My proof/._statements.jsonl': 'x',
        'My proof/.DS_Store': 'x',
        'My proof/media/Thumbs.db': 'x',
      };
      const again = { ...Object.fromEntries(Object.entries(files).map(crlf)), ...litter };
      const folder = writeFolder(path('again'), again);
      run('zip', ['-qr', '../again.zip', '.'], { cwd: folder });
      const backslashes = Object.fromEntries(
        Object.entries(again).map(([name, content]) => [name.replaceAll('/', '\\'), content]),
      );
      const encoded = {
        ...files,
        'bodies.jsonl': Buffer.from(`\uFEFF${files['bodies.jsonl']}`, 'utf16le'),
        'manifest.json': `\uFEFF${files['manifest.json']}`,
      };
      for (const variant of [readFileSync(path('again.zip')), await pack(backslashes), await pack(encoded)]) {
        expect(await verifyProof(variant, { trust })).toEqual(await verifyProof(zip, { trust }));
      }
      expect(countersign('verify', folder, ...trusting).status).toBe(0);
      expect(runReadme(`${folder}/My proof`).status).toBe(0);
    });
  },
);

/** Sets the unpacked size that each entry of the central directory states. */
function withStatedSize(size) {
  const bytes = Buffer.from(zip);
  for (let at = bytes.indexOf('PK\x01\x02'); at >= 0; at = bytes.indexOf('PK\x01\x02', at + 1))
    bytes.writeUInt32LE(size, at + 24);
  return bytes;
}

test.each([
  ['a truncated file', () => zip.slice(0, -300), 'unreadable-file', 'cut short'],
  ['another kind of file', () => Buffer.from('%PDF-1.7'), 'unreadable-file', 'not a Countersign proof'],
  ['an empty file', () => new Uint8Array(), 'unreadable-file', 'not a Countersign proof'],
  ['another ZIP', () => pack({ 'a.txt': 'a' }), 'unreadable-file', 'no statements.jsonl'],
  ['an archive past the limit', () => withStatedSize(1_000_000_000), 'too-large', '2 GB'],
  ['an archive that understates its size', () => withStatedSize(10), 'unreadable-file', 'file in this'],
  [
    'an endless line',
    () => pack({ ...files, 'statements.jsonl': Buffer.alloc(5_000_000, 'x') }),
    'too-large',
    'longer than',
  ],
  ['a newer format', () => pack(replaced('manifest.json', 'proof/2', 'proof/3')), 'newer-version', 'newer'],
])('%s is refused with the cause', async (_, make, code, cause) => {
  await expect(verifyProof(await make())).rejects.toMatchObject({
    code,
    message: expect.stringContaining(cause),
  });
});

test('endless bad lines stop the check instead of filling memory', async () => {
  const { integrity, findings } = await verifyProof(
    await pack({ ...files, 'statements.jsonl': Buffer.alloc(20_000_000, '\n') }),
  );
  expect([integrity, findings.filter(isFault).length]).toEqual(['modified', 200]);
});

describe.skipIf(process.env.QUICK)(
  'a mutated proof never crashes the checker, and is intact only if it says the same',
  () => {
    const meaning = (content) =>
      String(content)
        .replace(/^\uFEFF/, '')
        .replace(/\r$/gm, '')
        .replace(/\n$/, '');

    async function outcome(bytes) {
      const result = await verifyProof(bytes, { trust }).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(CountersignError);
      return result.integrity;
    }

    test('in its files', async () => {
      const paths = Object.keys(files).filter((name) => files[name].length > 0);
      const property = fc.asyncProperty(fc.constantFrom(...paths), edit, async (name, change) => {
        const content = edited(files[name], change);
        if ((await outcome(await pack({ ...files, [name]: content }, { compress: false }))) !== 'intact')
          return;
        // White space in a signature's Base64 changes no byte of the signature.
        const same = name === 'manifest.sig' ? (text) => String(text).replace(/\s/g, '') : meaning;
        expect(same(content)).toBe(same(files[name]));
      });
      await fc.assert(property, { seed, numRuns: RUNS });
    });

    test('in its ZIP bytes', async () => {
      const property = fc.asyncProperty(edit, async (change) => {
        const bytes = edited(zip, change);
        if ((await outcome(bytes)) === 'intact') expect(await unpack(bytes)).toEqual(files);
      });
      await fc.assert(property, { seed, numRuns: RUNS });
    });

    test('in the choice and order of its lines, even under a fresh manifest', async () => {
      const property = fc.asyncProperty(
        fc.array(fc.nat(5), { minLength: 1, maxLength: 7 }),
        async (order) => {
          const changed = await repaged(
            withRows(order.includes(2) ? files : without(media), (rows) => order.map((index) => rows[index])),
            { scope: 'range' },
          );
          const contiguous = order.every((index, place) => index === order[0] + place);
          expect((await outcome(await pack(changed))) === 'intact').toBe(contiguous);
        },
      );
      await fc.assert(property, {
        seed,
        numRuns: RUNS,
        examples: [[[3, 0]], [[1, 2, 3]], [[0, 2]], [[1, 3, 4]]],
      });
    });
  },
);

test('a media file is found by its hash, whatever its extension', async () => {
  const renamed = { ...without(media), [media.replace(/\.\w+$/, '.bin')]: files[media] };
  expect((await verifyProof(await pack(await repaged(renamed)))).integrity).toBe('intact');
});
