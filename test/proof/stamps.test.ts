import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { stampChange } from '../../src/core/stored/stamps.ts';
import { verifyProof } from '../../src/index.ts';
import { leafOf, makeStamp } from '../../src/messages/stamp.ts';
import { chooseStamps } from '../../src/proof/stamps/choice.ts';
import { tokenIn } from '../../src/proof/stamps/response.ts';
import { AUTHORITY, opensslIn } from '../support/pki.ts';
import { linesOf, pack, runReadme, sha256, unpack, writeFolder } from '../support/proofs.ts';
import { stampFiles, stampOver, upgraded, witnessNamed } from '../support/secondProof.ts';
import { keyOf, proofFiles, revoked, signed, succeeded, userOf } from '../support/signing.ts';
import { lacks, scratch } from '../support/tools.ts';
import { keysOf, text, world } from '../support/world.ts';

const folder = scratch();
const { path } = folder;
const [alice, bob] = [userOf('alice', await keyOf('alice')), userOf('bob', await keyOf('bob'))];
const witness = witnessNamed('witness');
const request = signed(alice, { to: bob, fields: { text: 'Pay 10', approval: true } });
const answer = signed(bob, {
  to: alice,
  type: 'answer',
  target: request,
  seen: [request],
  fields: { answer: 'approved' },
});
const thanks = signed(alice, { to: bob, prev: request, seen: [answer], fields: { text: 'Thanks' } });
const lines = [request, answer, thanks];
const [NOON, EVENING] = ['2026-01-01T12:00:00Z', '2026-01-01T18:00:00Z'];

const proofWith = (stamps, draft) =>
  upgraded(
    proofFiles({ lines, users: [alice, bob], exporter: alice, ...draft }),
    alice.key,
    stampFiles(stamps),
  );
const check = async (files, certificates = [witness.certificate]) =>
  verifyProof(await pack(await files), { trust: [alice.id, bob.id, ...certificates] });
const said = ({ findings }, wanted) =>
  findings.filter(({ code }) => code === wanted).map(({ message }) => message);

const early = await stampOver([request]);
const noon = await stampOver([answer], { prev: early, witness, time: NOON });
const evening = await stampOver([thanks], { prev: noon, witness, time: EVENING });

test('one token dates all that its stamp leads to, and nothing after', async () => {
  const verdict = await check(proofWith([early, noon, { ...evening, token: undefined }]));
  expect([verdict.integrity, verdict.trust]).toEqual(['intact', 'trusted']);
  expect(said(verdict, 'witnessed')).toEqual([
    'Witnessed by “witness”, whom you trust, no later than 2026-01-01 12:00:02 UTC: lines 1–2.',
    'The answer on line 2 was witnessed by “witness” no later than 2026-01-01 12:00:02 UTC.',
  ]);
  expect(said(verdict, 'unwitnessed')[0]).toContain('line 3');
  expect(verdict.signers.map((each) => each.timestampedTime)).toEqual([
    undefined,
    '2026-01-01T12:00:02.000Z',
  ]);
  expect(said(verdict, 'key-unused')).toEqual([]);
});

test('a token counts only by a certificate from outside the proof, and a trusted one before an earlier', async () => {
  const twin = witnessNamed('witness');
  const backdated = await stampOver(lines, { witness: twin, time: '2026-01-01T00:00:00Z' });
  const files = await upgraded(await proofWith([backdated]), alice.key, {
    'certificates.pem': twin.certificate,
  });
  const verdict = await check(files);
  expect([verdict.integrity, said(verdict, 'witnessed')]).toEqual(['intact', []]);
  expect(said(verdict, 'unknown-timestamp')[0]).toContain('does not count');
  expect(verdict.signers.filter((each) => each.timestampedTime)).toEqual([]);
  expect(said(await check(proofWith([backdated, early, noon, evening])), 'witnessed')[1]).toContain(
    '12:00:02',
  );
});

test('a statement that was stamped unsigned, or under another signature, is not witnessed', async () => {
  const leaves = [
    answer.id,
    sha256(`${answer.text}\n`),
    sha256(`${answer.text}\n${bob.key.sign(answer.text)}`),
  ];
  expect(
    said(await check(proofWith([await stampOver([], { leaves, witness, time: NOON })])), 'witnessed'),
  ).toEqual([]);
});

const altered = [
  ['an old token over a new stamp', [{ ...evening, token: noon.token }]],
  ['a longer list under an old stamp', [{ ...noon, list: `${noon.list} ${evening.list}` }]],
  [
    'a token with another time',
    [
      {
        ...noon,
        token: Buffer.from(
          Buffer.from(noon.token).toString('latin1').replace('0101120000Z', '0101110000Z'),
          'latin1',
        ),
      },
    ],
  ],
  ['a stamp that is none', [{ ...early, record: '{}' }]],
];

test.each(altered)('%s is a change, even under a fresh manifest', async (_, stamps) => {
  const verdict = await check(proofWith(stamps));
  expect([verdict.integrity, verdict.findings[0].code, said(verdict, 'witnessed')]).toEqual([
    'modified',
    'bad-timestamp',
    [],
  ]);
});

test('a claim to be later than a trusted witness’s time is pointed out, and only by such a witness', async () => {
  const files = await proofWith([await stampOver([answer], { witness, time: '2025-12-31T23:00:00Z' })]);
  expect(said(await check(files), 'time-contradicted')).toEqual([
    expect.stringContaining('line 2 (answer from “bob”'),
  ]);
  expect(said(await check(files, []), 'time-contradicted')).toEqual([]);
});

test('a time that has not come yet does not count', async () => {
  const time = new Date(Date.now() + 400 * 86_400_000).toISOString();
  const verdict = await check(proofWith([await stampOver(lines, { witness, time })]));
  expect(said(verdict, 'witnessed')).toEqual([]);
  expect(said(verdict, 'unknown-timestamp')[0]).toContain('has not come yet');
});

test('an answer that was witnessed and then disowned is seen for that', async () => {
  const stamp = await stampOver(lines, { witness });
  for (let tick = 0; tick < 5; tick++) signed(bob, { to: alice });
  const next = await keyOf('bob, later');
  const disowning = { users: [alice, revoked(succeeded(bob, next), bob.key)] };
  const verdict = await check(proofWith([stamp], disowning));
  expect(verdict.trust).toBe('rejected');
  expect(said(verdict, 'witnessed-before-retirement')).toEqual([
    expect.stringMatching(/line 2 .* before they retired .* disowned it only afterwards/),
  ]);

  const late = await check(proofWith([noon], disowning));
  expect(said(late, 'witnessed-before-retirement')).toEqual([]);
  expect(said(late, 'retirement-unwitnessed')[0]).toContain('no witness vouches for that date');
  const kept = await check(proofWith([stamp], { users: [alice, succeeded(bob, next, [answer])] }));
  expect(said(kept, 'witnessed-before-retirement')).toEqual([expect.not.stringContaining('disowned')]);
});

describe.skipIf(lacks('openssl', 'awk'))('with openssl', () => {
  const { openssl, certify } = opensslIn(folder);
  const commands = async (files, env) =>
    runReadme(writeFolder(path(crypto.randomUUID()), await files), 'sh', { env: { ...process.env, ...env } });

  async function stampedBy(name) {
    const settings = `serial=serial\nsigner_digest=sha256\ndefault_policy=1.2.3\ndigests=sha256\ncerts=root.crt`;
    writeFileSync(path('tsa.cnf'), `[tsa]\ndefault_tsa=own\n[own]\n${settings}\n`);
    const stamp = await stampOver(lines);
    openssl('ts', '-query', '-digest', sha256(stamp.record), '-cert', '-out', 'query');
    const signer = ['-signer', `${name}.crt`, '-inkey', `${name}.key`];
    return {
      ...stamp,
      token: tokenIn(
        new Uint8Array(openssl('ts', '-reply', '-config', 'tsa.cnf', '-queryfile', 'query', ...signer)),
      ),
    };
  }
  const TIMESTAMPING = 'extendedKeyUsage=critical,timeStamping';

  test('the commands date lines as the checker does, and fail where it does', async () => {
    writeFileSync(path('witness.pem'), witness.certificate);
    const files = await proofWith([early, noon, evening]);
    const trusting = await commands(files, { WITNESS: path('witness.pem') });
    expect(trusting.output).toContain(
      'from line 1: WITNESSED at 2026-01-01 12:00:00 UTC\nfrom line 3: WITNESSED at 2026-01-01 18:00:00 UTC',
    );
    writeFileSync(path('twin.pem'), witnessNamed('witness').certificate);
    for (const env of [{}, { WITNESS: path('twin.pem') }])
      expect(await commands(files, env)).toEqual({
        status: 0,
        output: expect.stringMatching(/^from line 1: stamped .* not trusted/),
      });
    expect((await commands(files, { WITNESS: path('none') })).status).toBe(2);
    for (const [, stamps] of altered)
      expect(await commands(proofWith(stamps))).toEqual({
        status: 1,
        output: expect.stringMatching(/^FAILED.*stamp/),
      });
  });

  test('a token from `openssl ts -reply` counts under its root', async () => {
    certify('root', { extensions: AUTHORITY });
    certify('outside', { key: 'rsa', issuer: 'root', extensions: TIMESTAMPING });
    const files = await proofWith([await stampedBy('outside')]);
    const verdict = await check(files, [readFileSync(path('root.crt'), 'utf8')]);
    expect([said(verdict, 'witnessed')[0], said(verdict, 'key-unused')]).toEqual([
      expect.stringContaining('“outside”'),
      [],
    ]);
    expect((await commands(files, { WITNESS: path('root.crt') })).output).toContain('from line 1: WITNESSED');
  });

  test('a signer who is a trusted authority cannot be their own witness', async () => {
    writeFileSync(path('root.key'), (await keysOf('alice')).privateKey);
    openssl('req', '-x509', '-key', 'root.key', '-subj', '/CN=alice', '-out', 'root.crt');
    certify('hers', { issuer: 'root', extensions: TIMESTAMPING });
    const verdict = await check(proofWith([await stampedBy('hers')]), [
      readFileSync(path('root.crt'), 'utf8'),
    ]);
    expect([said(verdict, 'witnessed'), said(verdict, 'unknown-timestamp')]).toEqual([
      [],
      [expect.stringContaining('their own witness')],
    ]);
  });
});

test('a range takes the stamps that date it, and tells nothing of later ones by the same witness', async () => {
  const w = await world(['alice', 'bob']);
  const other = witnessNamed('other');
  const ids = [];
  let prev = null;
  async function stamped(by) {
    ids.push(await w.post('alice', 'bob', text('words')));
    const stamp = await makeStamp([await leafOf((await w.store.list('entries')).at(-1))], prev);
    const token = by && Buffer.from(by.token(stamp.record, new Date().toISOString())).toString('base64');
    await w.store.write([await stampChange(w.core, w.chat('alice', 'bob'), { ...stamp, token })]);
    prev = sha256(stamp.record);
  }
  async function exported() {
    const files = await unpack(
      await (await w.alice.chat('bob')).exportProof({ first: ids[1], last: ids[1] }),
    );
    const tokens = Object.keys(files).filter((name) => name.endsWith('.tsr')).length;
    return { files, shape: [linesOf(files['stamp-lists.txt']).map((list) => list.length), tokens] };
  }
  for (const by of [witness, undefined, witness, witness]) await stamped(by);
  const before = await exported();
  expect(before.shape).toEqual([[64, 0], 1]);
  expect(said(await check(before.files), 'witnessed')).toHaveLength(1);
  await stamped(other);
  const after = await exported();
  expect(after.shape).toEqual([[64, 0, 0, 0], 2]);
  expect(said(await check(after.files, [other.certificate]), 'witnessed')[0]).toContain('“other”');
});

test('past 500 tokens, a proof keeps the last and those that date an answer', async () => {
  const [stamps, leaves] = [[], new Map()];
  for (let index = 0; index < 1200; index++) {
    leaves.set(sha256(`${index}`), index % 7 === 3);
    const stamp = await makeStamp([sha256(`${index}`)], index > 0 ? sha256(stamps.at(-1).record) : null);
    stamps.push({ ...stamp, token: 'token' });
  }
  const chosen = await chooseStamps(stamps.toReversed(), leaves, () => false);
  expect(chosen.map(({ record }) => record)).toEqual(stamps.map(({ record }) => record));
  expect(chosen.filter(({ token }) => token)).toHaveLength(500);
  expect(chosen.filter(({ token }, index) => !token && (index % 7 === 3 || index === 1199))).toEqual([]);
});
