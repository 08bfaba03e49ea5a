import { beforeEach, describe, expect, test } from 'vitest';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { together } from '../../src/documents/knowledge.ts';
import { exportProof, TextMessage, verifyProof } from '../../src/index.ts';
import { buildProof } from '../../src/proof/buildProof.ts';
import { checkProof } from '../../src/proof/checkProof.ts';
import { FILES } from '../../src/proof/format.ts';
import { ProofFiles } from '../../src/proof/ProofFiles.ts';
import { buildTranscript } from '../../src/proof/transcript.ts';
import { openZip } from '../../src/proof/zip.ts';
import { linesOf, pack, resigned, runReadme, unpack, withRows, writeFolder } from '../support/proofs.ts';
import { lacks, scratch } from '../support/tools.ts';
import { keysOf, world } from '../support/world.ts';

const given = { ...together(), at: new Date() };

let w;
let trust;
beforeEach(async () => {
  w = await world();
  trust = [w.ids.alice, w.ids.bob];
  await w.alice.sendTextMessage('one', 'bob');
  await w.bob.sendTextMessage('two', 'alice');
  await w.alice.sendVoiceMessage('bob', Buffer.from('three'));
  await w.bob.sendTextMessage('four', 'alice');
});

const proofOf = (selection, watch) =>
  buildProof(w.core, w.party('bob'), { chat: w.chat('alice', 'bob'), ...selection }, watch);
const bodiesOf = async (proof) =>
  linesOf((await unpack(proof))['bodies.jsonl']).map((body) => body && (JSON.parse(body).text ?? 'other'));
const finding = (verdict, code) => verdict.findings.find((each) => each.code === code);

test('withheld bodies and their media are left out, and the chain shows where', async () => {
  const proof = await proofOf({ withheld: [2, 3] });
  expect(await bodiesOf(proof)).toEqual(['one', '', '', 'four']);
  expect(Object.keys(await unpack(proof)).join()).not.toContain('media/');
  const verdict = await verifyProof(proof, { trust });
  expect(verdict).toMatchObject({ integrity: 'intact', trust: 'trusted' });
  expect(finding(verdict, 'withheld').message).toContain('lines 2–3');
});

test('a range says where it starts and ends', async () => {
  const verdict = await verifyProof(await proofOf({ range: { first: 2, last: 3 } }));
  expect(verdict.integrity).toBe('intact');
  expect(finding(verdict, 'range').message).toMatch(
    /starts at line 1 \(text from “bob”.*after earlier messages, and ends at line 2 \(voice from “alice”/,
  );
});

test('one message comes with its receipt, and what lies between is withheld', async () => {
  await w.alice.sendTextMessage('five', 'bob');
  await w.alice.sendTextMessage('six', 'bob');
  await w.read('bob', 'alice');
  const proof = await proofOf({ range: { first: 5, last: 5 } });
  expect(await bodiesOf(proof)).toEqual(['five', '', 'other']);
  expect((await checkProof(await openZip(proof), { given })).receipted).toEqual(new Set([1, 2]));
});

test('a range over messages that crossed reaches back until it holds, without revealing more', async () => {
  const late = await w.envelope(new TextMessage('crossed', 'alice', 'bob'));
  await w.bob.sendTextMessage('five', 'alice');
  await w.bob.sendTextMessage('six', 'alice');
  await w.submit(late);
  const proof = await proofOf({ range: { first: 6, last: 7 } });
  expect(await bodiesOf(proof)).toEqual(['', 'six', 'crossed']);
  expect((await verifyProof(proof)).integrity).toBe('intact');
});

test('an empty or damaged chat is refused with the cause, and the undamaged part still exports', async () => {
  await expect(exportProof(w.server, w.alice, 'carol')).rejects.toMatchObject({ code: 'nothing-to-export' });
  await w.store.write([{ table: 'entries', delete: 2 }]);
  await expect(proofOf({})).rejects.toMatchObject({ code: 'storage-damaged' });
  expect((await verifyProof(await proofOf({ range: { first: 3, last: 4 } }))).integrity).toBe('intact');
});

test('exporting and checking report progress, and stop when cancelled', async () => {
  const steps = [];
  const proof = await proofOf({}, { onProgress: (done) => steps.push(done) });
  expect(steps).toEqual([0.25, 0.5, 0.75, 1]);
  await expect(proofOf({}, { signal: AbortSignal.abort() })).rejects.toThrow('abort');
  await expect(checkProof(await openZip(proof), { given, signal: AbortSignal.abort() })).rejects.toThrow(
    'abort',
  );
});

test('a transcript says that it is not the proof, keeps text as text, and leaves out what is withheld', async () => {
  await w.alice.sendTextMessage('<script>alert(1)</script>\u202E', 'bob');
  const html = await (
    await buildTranscript(w.core, w.ids.bob, '<b>title', { chat: w.chat('alice', 'bob'), withheld: [2] })
  ).text();
  expect(html).toContain('This transcript is not the proof');
  expect(html).toContain('&#60;script&#62;alert(1)&#60;/script&#62;⟨U+202E⟩');
  expect(html).not.toMatch(/<script|<b>title|>two</);
  expect(html).toMatch(/>one<.*>Content withheld or erased<.*>Voice message, 0:01<.*>four</s);
});

describe.skipIf(lacks('openssl', 'sha256sum'))('ranges and changes of key', () => {
  const { path } = scratch();
  const byShell = (files) => runReadme(writeFolder(path(crypto.randomUUID()), files));
  const successor = () => keysOf('alice, later');

  test('the proof’s own commands accept a range with a withheld body', async () => {
    const { status, output } = byShell(
      await unpack(await proofOf({ range: { first: 2, last: 4 }, withheld: [3] })),
    );
    expect([status, output]).toEqual([
      0,
      expect.stringMatching(/^line 2: content withheld\nWARNING.*\nINTACT: 3 statements/),
    ]);
  });

  test('old and new messages verify, and trusting either key is enough', async () => {
    await changeKey(w.core, w.party('alice'), { next: await successor() });
    await w.alice.sendTextMessage('five', 'bob');
    const proof = await exportProof(w.server, w.alice, 'bob');
    for (const key of [w.ids.alice, (await successor()).publicKey]) {
      expect(await verifyProof(proof, { trust: [key, w.ids.bob] })).toMatchObject({
        integrity: 'intact',
        trust: 'trusted',
      });
    }
    const files = await unpack(proof);
    expect(byShell(files).status).toBe(0);

    const [first] = String(files['key-signatures.txt']).split(' ');
    const forged = await resigned({ ...files, 'key-signatures.txt': `${first} ${first}\n` }, (text) =>
      w.signAs('alice, later', text),
    );
    expect(finding(await verifyProof(await pack(forged)), 'bad-key-record')).toBeDefined();
    expect(byShell(forged).status).toBe(1);
  });

  test('white space in the signatures of the other party’s key records spoils no proof', async () => {
    await changeKey(w.core, w.party('alice'), { next: await successor() });
    const row = await w.store.get('users', w.ids.alice);
    row.keyRecords[0].signatures = row.keyRecords[0].signatures.map((each) =>
      each.replace(/.{64}/g, '$& \n'),
    );
    await w.store.write([{ table: 'users', put: row }]);
    expect(await verifyProof(await proofOf({}), { trust })).toMatchObject({
      integrity: 'intact',
      trust: 'trusted',
    });
  });

  test('what a thief signs with a revoked key is rejected, whatever time it claims', async () => {
    const stolen = await w.envelope(new TextMessage('I owe you', 'alice', 'bob'), {
      time: '2001-01-01T00:00:00.000Z',
    });
    const before = await unpack(await proofOf({}));
    await changeKey(w.core, w.party('alice'), { revoke: w.ids.alice });
    const honest = await unpack(await proofOf({}));
    expect(await verifyProof(await pack(honest), { trust })).toMatchObject({
      integrity: 'intact',
      trust: 'trusted',
    });
    expect(byShell(honest).status).toBe(0);

    const forge = (files) =>
      resigned(
        withRows(files, (rows) => [...rows, [stolen.statement, stolen.signature, stolen.body]]),
        (text) => w.signAs('bob', text),
      );
    const verdict = await verifyProof(await pack(await forge(honest)), { trust });
    expect([verdict.trust, finding(verdict, 'key-retired').line]).toEqual(['rejected', 5]);
    expect(byShell(await forge(honest)).output).toContain('line 5 is signed with a retired key');

    // A proof that leaves the revocation out is caught only by a checker who knows of it.
    const known = (await w.core.directory.all()).map(({ keyring }) => keyring);
    const silent = await openZip(new Blob([await pack(await forge(before))]));
    expect((await checkProof(silent, { given, verified: trust, known })).verdict.trust).toBe('rejected');
  });

  test('trust in a new key does not vouch for what the old one signs afresh, nor does an old key sign a manifest', async () => {
    const afresh = await w.envelope(new TextMessage('I owe you', 'alice', 'bob'), {
      seq: 1,
      prev: null,
      seen: [],
    });
    await changeKey(w.core, w.party('alice'), { next: await successor() });
    const files = await unpack(await proofOf({ withheld: [3] }));
    const lone = withRows(files, () => [[afresh.statement, afresh.signature, afresh.body]]);
    const forged = await resigned(lone, (text) => w.signAs('bob', text), { withheld: [] });
    const verdict = await verifyProof(await pack(forged), {
      trust: [(await successor()).publicKey, w.ids.bob],
    });
    expect([verdict.trust, finding(verdict, 'key-unconfirmed').line]).toEqual(['unknown', 1]);
    expect(byShell(forged).output).toContain('WARNING: a retired key');

    const stale = await resigned(files, (text) => w.signAs('alice', text), {
      exporter: w.party('alice'),
      key: w.ids.alice,
    });
    expect(finding(await verifyProof(await pack(stale)), 'manifest-altered').message).toContain('retired');
    expect(byShell(stale).status).toBe(1);
  });

  test('a range that ends before what a revocation stands by is intact, but not trusted', async () => {
    await changeKey(w.core, w.party('alice'), { revoke: w.ids.alice, next: await successor() });
    const verdict = await verifyProof(await proofOf({ range: { first: 1, last: 2 } }), { trust });
    expect(verdict).toMatchObject({ integrity: 'intact', trust: 'unknown' });
  });
});

test('key records that no checker would read are refused as the proof is made', () => {
  const files = new ProofFiles();
  const record = 'x'.repeat(899_999);
  files.append(FILES.keyRecords, Array(22).fill(record));
  expect(() => files.append(FILES.keyRecords, [record])).toThrow(
    expect.objectContaining({ code: 'too-large', message: expect.stringContaining('several ranges') }),
  );
});
