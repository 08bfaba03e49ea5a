import './honest/shortcuts.ts';
import { createHash } from 'node:crypto';
import { beforeEach, expect, test } from 'vitest';
import { takeTurn } from '../../src/core/admission/submission.ts';
import { changeGroup } from '../../src/core/groups/changeGroup.ts';
import { createGroup } from '../../src/core/groups/createGroup.ts';
import { auditAll } from '../../src/core/reading/audit.ts';
import { SearchIndex } from '../../src/core/reading/SearchIndex.ts';
import { readForks } from '../../src/core/writing/disputes.ts';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { compose } from '../../src/core/writing/sending.ts';
import { importSigningKey } from '../../src/crypto/keys.ts';
import { generateKey, signMessage, verifyProof } from '../../src/index.ts';
import { toCanonical } from '../../src/messages/canonical.ts';
import { buildProof } from '../../src/proof/buildProof.ts';
import { ownCard } from '../../src/sync/own/ownCard.ts';
import { PACKET_VERSION } from '../../src/sync/packet.ts';
import { sealPacket } from '../support/sealing.ts';
import { learnHistories } from '../../src/sync/inbound/histories.ts';
import { runReadme, unpack, writeFolder } from '../support/proofs.ts';
import { lacks, scratch } from '../support/tools.ts';
import { about, file, text } from '../support/world.ts';
import { keyNamed } from './honest/chance.ts';
import { Device } from './honest/Device.ts';
import { society } from './honest/society.ts';

const { path } = scratch();
const sha256 = (data) => createHash('sha256').update(data).digest('hex');
const deviceId = (number) => number.toString(16).padStart(32, '0');
const NOWHERE = 'f'.repeat(64);
const RECEIPT = { type: 'receipt', fields: { status: 'read' } };

// A is the admin, B the member with a changed client, C an honest member, and D joins later.
let network, a, b, c, d, group, founding, old;
beforeEach(async () => {
  ({
    network,
    devices: [a, b, c, d],
  } = await society('stalling'));
  group = await createGroup(a.core, a.party, 'Team', [b, c]);
  old = await a.post(group, text('before D', { approval: true }));
  await network.flow();
  founding = (await a.group(group)).inForce;
  await change(a, { add: [d.party] });
  await network.flow();
  await network.disconnect(b);
});

const change = (by, what) => changeGroup(by.core, by.route(group), what);

/** What B's own client would sign next, with changes, and not stored by him. */
async function forged(payload, changes = {}, { by = b, key = 'B' } = {}) {
  const unsigned = await takeTurn(by.core, (turn) => compose(turn, by.route(group), payload));
  const fields = JSON.parse(unsigned.statement);
  const statement = toCanonical({ ...fields, ...changes, to: { ...fields.to, ...changes.to } });
  const signature = await signMessage(keyNamed(key).privateKey, statement);
  return { id: sha256(statement), statement, signature, body: unsigned.body };
}

async function send(...packet) {
  await post(...packet);
  await network.flow();
}

async function post(to, entries, { by = b, key = 'B', ...more } = {}) {
  const { epoch, jws: card } = await ownCard(by.core, by.id);
  const header = {
    v: PACKET_VERSION,
    from: by.id,
    to: to.id,
    chat: group,
    epoch,
    knows: 0,
    reach: {},
    card,
    entries,
    ...more,
  };
  const signing = await importSigningKey(keyNamed(key).privateKey);
  network.relays[0].put(
    to.id,
    await sealPacket(header, new Uint8Array(), signing, await ownCard(to.core, to.id)),
  );
}

/** The honest members hear each other, remove B, let one of them leave, and can each prove all of that. */
async function expectGroupGoesOn({ byShell = !lacks('openssl') } = {}) {
  const honest = [a, c, d];
  for (const one of honest) await one.post(group, text(`from ${one.name}`));
  await network.settle();
  await change(a, { remove: b.id });
  await network.settle();
  await change(c, { remove: c.id });
  await network.settle();
  for (const one of honest) {
    expect(await one.words(group), one.name).toEqual(expect.arrayContaining(['from A', 'from C', 'from D']));
    expect(
      (await one.group(group)).current.members.map(({ name }) => name),
      one.name,
    ).toEqual(['A', 'D']);
    expect((await auditAll(one.core)).faults, one.name).toEqual([]);
    const proof = await buildProof(one.core, one, { chat: group });
    const files = await unpack(proof);
    expect((await verifyProof(proof)).integrity, one.name).toBe('intact');
    expect(String(files['bodies.jsonl']).match(/from [ACD]/g), one.name).toHaveLength(3);
    if (byShell && one === a)
      expect(runReadme(writeFolder(path(crypto.randomUUID()), files)).output, one.name).toContain('INTACT');
  }
}

test(
  '1,500 receipts under fresh device ids leave the others’ statements short',
  { timeout: 180_000 },
  async () => {
    const receipts = [];
    for (let count = 1; count <= 1500; count++)
      receipts.push(await forged(RECEIPT, { device: deviceId(count) }));
    for (const one of [a, c, d])
      for (let at = 0; at < 1500; at += 500) await send(one, receipts.slice(at, at + 500));
    expect(await a.core.store.count('entries')).toBeGreaterThan(1500);
    await expectGroupGoesOn({ byShell: false });
    expect(Math.max(...(await a.entries()).map(({ row }) => row.statement.length))).toBeLessThan(3000);
  },
);

test('someone who signs two histories is named to everyone, and both statements are kept and proved', async () => {
  await send(a, [await forged(text('I will pay'))]);
  await send(c, [await forged(text('I will not pay'))]);
  await expectGroupGoesOn();
  for (const one of [a, c, d]) {
    const [{ signer, entries }] = await readForks(one.core, group);
    expect([signer.name, entries.map(({ verified }) => verified.content.text).sort()]).toEqual([
      'B',
      ['I will not pay', 'I will pay'],
    ]);
    const { findings } = await verifyProof(await buildProof(one.core, one, { chat: group }));
    expect(findings.find(({ code }) => code === 'forked').message).toMatch(/^“B” signed two histories/);
  }
});

test('an answer on a history that its signer abandons cannot be dropped from what the asker signs next', async () => {
  const approval = await forged(about(old, 'answer', { answer: 'approved' }));
  const other = await forged(RECEIPT);
  const refusal = await forged(about(old, 'answer', { answer: 'declined' }), { seq: 2, prev: other.id });
  await send(a, [approval, other, refusal]);
  await a.post(group, text('noted'));
  const items = await a.items(group);
  expect(items.at(-1).verified.statement.seen).toEqual(expect.arrayContaining([approval.id, refusal.id]));
  expect(items.find(({ verified }) => verified.id === old).thread.answers).toMatchObject([
    { answer: 'both' },
  ]);
  await expectGroupGoesOn();
});

test('two histories of keys, each shown to one member, stop nobody', async () => {
  const backup = await b.backUp();
  for (const [to, key] of [
    [a, 'B1'],
    [c, 'B2'],
  ]) {
    const by = await Device.restored(b, [backup]);
    await changeKey(by.core, b, { next: keyNamed(key) });
    await send(to, [await forged(text(`with ${key}`), {}, { by, key })], { by, key });
  }
  await expectGroupGoesOn();
  const disputed = (await a.items(group)).filter(({ verified }) => verified.dispute);
  expect(disputed.map(({ thread }) => thread.content.text)).toEqual(['with B2']);
});

test('an edit of another’s words, which a newcomer cannot know to refuse, has no effect and stops nobody', async () => {
  await send(d, [await forged(about(old, 'edit', { text: 'rewritten' }))]);
  await expectGroupGoesOn();
  expect(await a.words(group)).not.toContain('rewritten');
  expect(
    (await verifyProof(await buildProof(a.core, a, { chat: group }))).findings.map(({ code }) => code),
  ).toContain('void');
});

test.each([
  ['a reaction to nothing', async () => [await forged(about('f'.repeat(64), 'reaction', { emoji: '👍' }))]],
  ['a statement that follows nothing real', async () => [await forged(text('x'), { seen: [NOWHERE] })]],
  ['a chain that skips numbers', async () => [await forged(text('x'), { seq: 9, prev: old })]],
  [
    'a statement under a false name',
    async () => [await forged(text('x'), { from: { id: b.id, name: 'A' } })],
  ],
  [
    'a roster of his own',
    async () => [
      await forged(
        {
          type: 'roster',
          fields: {
            ...(await b.group(group)).current,
            kind: undefined,
            admin: b.id,
            members: [b.party, d.party],
            added: [d.id],
          },
        },
        { to: { roster: 'e'.repeat(64) } },
      ),
    ],
  ],
  ...[
    ['under a roster that never was', () => ({ to: { roster: 'e'.repeat(64) }, seen: [] })],
    ['that follows nothing real', () => ({ to: { roster: founding }, seen: [NOWHERE] })],
    ['that is a roster', () => ({ to: { roster: founding }, seen: [], type: 'roster' })],
    ['under the wrong name of the group', () => ({ to: { roster: founding, name: 'Other' }, seen: [] })],
  ].map(([what, changes]) => [
    `an early statement ${what}`,
    async () => {
      const early = await forged(text('x'), changes());
      return [{ ...early, body: '', early: true }, await forged(text('y'), { seq: 2, prev: early.id })];
    },
  ]),
])('%s, shown only to the newcomer, stops nobody', async (_, make) => {
  await send(d, await make());
  await expectGroupGoesOn();
});

test('an early statement that follows both new words and old ones leaves the newcomer’s proof whole', async () => {
  await network.connect(b);
  await c.post(group, text('new words'));
  await network.settle();
  await network.disconnect(b);
  const { seen } = JSON.parse((await forged(text('x'))).statement);
  const early = await forged(text('x'), { to: { roster: founding }, seen: [...seen, founding].sort() });
  const later = await forged(text('y'), { seq: 2, prev: early.id });
  await send(a, [early, later]);
  await expectGroupGoesOn();
  expect(await d.words(group)).toContain('y');
});

test('a member cannot take the others over with rosters from a user whom he made up', async () => {
  const puppet = await Device.create('P', keyNamed('P'));
  await network.connect(puppet);
  const fields = { name: 'Team', admin: puppet.id, removed: [], left: [], renamed: false };
  const claims = {
    from: puppet.party,
    key: puppet.id,
    to: { roster: 'e'.repeat(64) },
    seen: [],
    time: '2040-01-01T00:00:00.000Z',
  };
  for (const one of [a, c, d]) {
    for (const added of [[one.party], []]) {
      const roster = { ...fields, members: [puppet.party, ...added], added: added.map(({ id }) => id) };
      await send(one, [
        await forged(
          { type: 'roster', fields: roster },
          { ...claims, device: deviceId(added.length) },
          { key: 'P' },
        ),
      ]);
    }
  }
  await expectGroupGoesOn();
});

test('a roster that its signer had no right to spoils no range that passes over it', async () => {
  const first = await a.post(group, text('first'));
  await network.flow();
  const roster = await forged({ type: 'roster', fields: {} }, { to: { roster: founding }, seen: [] });
  await send(d, [{ ...roster, body: '', early: true }]);
  await d.post(group, text('last'));
  await network.settle();
  const items = await a.items(group);
  const range = { first: items.find(({ row }) => row.id === first).position, last: items.at(-1).position };
  const proof = await buildProof(a.core, a, { chat: group, range });
  expect(String((await unpack(proof))['statements.jsonl'])).toContain(roster.statement);
  expect((await verifyProof(proof)).integrity).toBe('intact');
});

test('a statement too large to be passed on whole stops nobody', async () => {
  const large = await forged(text('ok', { padding: '€'.repeat(340_000) }));
  await takeTurn(c.core, async ({ admission }) => {
    const provenance = { from: 'peer', via: [b.id] };
    await admission.append(await admission.check(large, provenance), provenance);
    await admission.staging.commit();
  });
  await expectGroupGoesOn();
});

test('a receipt that follows nothing leaves the newcomer’s proof whole', async () => {
  const receipt = await forged(RECEIPT, { device: deviceId(1), seen: [] });
  for (const one of [a, c, d]) await send(one, [receipt]);
  await expectGroupGoesOn();
  if (lacks('openssl')) return;
  const files = await unpack(await buildProof(d.core, d, { chat: group }));
  expect(runReadme(writeFolder(path(crypto.randomUUID()), files)).output).toContain('INTACT');
});

test('any number of rival histories of keys takes no admitted statement away', async () => {
  const backup = await b.backUp();
  await changeKey(b.core, b, { next: keyNamed('B1') });
  await network.connect(b);
  await network.settle();
  await network.disconnect(b);
  for (let count = 0; count < 22; count++) {
    network.timeline.skip(1000);
    const by = await Device.restored(b, [backup]);
    const next = await generateKey();
    await changeKey(by.core, b, { next });
    const { publicKeys, keyRecords } = await by.core.directory.row(b.id);
    await by.post(group, text(`rival ${count}`));
    const { envelope } = (await by.entries()).at(-1).verified;
    await send(count === 0 ? c : a, [envelope], { key: 'B1', history: { id: b.id, publicKeys, keyRecords } });
  }
  await expectGroupGoesOn({ byShell: false });
  for (const one of [a, c])
    expect(await one.words(group)).toEqual(expect.arrayContaining(['rival 0', 'rival 21']));
});

/** B replaces his key. Gives a way to sign a text under yet another key, whose record is as long as he likes. */
async function withRivals() {
  await changeKey(b.core, b, { next: keyNamed('B1') });
  await network.connect(b);
  await network.settle();
  await network.disconnect(b);
  const { publicKeys, keyRecords } = await b.core.directory.row(b.id);
  const next = await importSigningKey(keyNamed('B2').privateKey);
  return async ({ chains = 0, padding = '' }) => {
    const standsBy = Array(chains).fill({ chain: b.id, seq: 1, id: b.id });
    const key = next.publicKey.fingerprint;
    const record = toCanonical({ ...JSON.parse(keyRecords[0].record), next: key, standsBy });
    const signatures = await Promise.all(
      ['B', 'B2'].map(async (name) => (await signMessage(keyNamed(name).privateKey, record)) + padding),
    );
    const history = {
      id: b.id,
      publicKeys: [publicKeys[0], next.publicKey.pem],
      keyRecords: [{ record, signatures }],
    };
    return [
      await forged(text('rival'), { key, device: deviceId(1), seq: 1, prev: null }, { key: 'B2' }),
      history,
    ];
  };
}

test('a history of keys that was padded to fill a frame can still be passed on', async () => {
  const [words, history] = await (await withRivals())({ padding: ' '.repeat(495_000) });
  await send(c, [words], { key: 'B1', card: undefined });
  // Sealing it as the product does would drop it for its size.
  await learnHistories(c.core, [history], [{ ...words, parsed: JSON.parse(words.statement) }]);
  await send(c, [words], { key: 'B1', card: undefined });
  await expectGroupGoesOn({ byShell: false });
  expect(await a.words(group)).toContain('rival');
});

test('a history of keys that is too long to pass on is not taken', async () => {
  const [words, history] = await (await withRivals())({ chains: 5700 });
  await send(c, [words], { key: 'B1', card: undefined, history });
  await expectGroupGoesOn({ byShell: false });
  expect(await c.words(group)).not.toContain('rival');
});

test('a member cannot take over with a made-up user’s roster, whose past everyone lacks', async () => {
  const puppet = await Device.create('P', keyNamed('P'));
  await network.connect(puppet);
  await network.disconnect(puppet);
  const members = [b, a, c, d, puppet].map(({ party }) => party);
  const fields = {
    name: 'Team',
    admin: b.id,
    members,
    added: [puppet.id],
    removed: [],
    left: [],
    renamed: false,
  };
  for (const [count, roster] of [NOWHERE, founding].entries()) {
    const changes = {
      from: puppet.party,
      key: puppet.id,
      device: deviceId(count),
      to: { roster },
      seen: [NOWHERE],
    };
    await send(a, [await forged({ type: 'roster', fields }, changes, { key: 'P' })], { lacks: [NOWHERE] });
    await network.settle();
  }
  await expectGroupGoesOn();
});

test('a former admin’s roster gains nothing from a member who signed after it without its content', async () => {
  await network.connect(b);
  await change(a, { remove: a.id });
  await network.settle();
  await change(b, { add: [a.party] });
  await network.settle();
  await network.disconnect(a);
  const fields = {
    name: 'Team',
    admin: c.id,
    members: [a.party, c.party],
    added: [],
    removed: [b.party],
    left: [],
    renamed: false,
  };
  const place = { device: deviceId(1), seq: 1, prev: null, seen: [], to: { roster: founding } };
  const by = { by: a, key: 'A' };
  const roster = await forged({ type: 'roster', fields }, { ...place, time: '2040-01-01T00:00:00.000Z' }, by);
  await send(d, [{ ...roster, body: '', early: true }], by);
  await d.post(group, text('after it'));
  await network.turn(d);
  await Promise.all([b, c].map((one) => post(one, [roster], by)));
  await network.settle();
  for (const one of [b, c, d]) {
    expect((await one.group(group)).current.admin, one.name).toBe(b.id);
    expect(await one.words(group), one.name).toContain('after it');
  }
});

test('someone who leaves cannot stay on with a newcomer by saying that he came back', async () => {
  const leaving = await forged(
    { type: 'leave', fields: {} },
    { device: deviceId(1), to: { roster: founding }, seen: [] },
  );
  await send(d, [{ ...leaving, lapsed: (await a.group(group)).inForce }]);
  for (const one of [a, c]) await send(one, [leaving]);
  await network.settle();
  for (const one of [a, c, d])
    expect((await one.group(group)).current.members, one.name).toEqual([a.party, c.party, d.party]);
});

test('a body that is sound for one member and malformed or without media for another stops nobody', async () => {
  const malformed = await forged({ type: 'text', fields: { text: 7 } });
  const withFile = await forged(file('a.pdf', 'never sent'), { seq: 2, prev: malformed.id });
  await send(a, [malformed, withFile]);
  await send(
    c,
    [malformed, withFile].map((each) => ({ ...each, body: '' })),
  );
  await expectGroupGoesOn();
});

test.each([
  ['without its body', { body: '' }],
  ['as if it were from before the joining', { body: '', early: true, held: true }],
  ['with another body', { body: '{}' }],
  ['with another signature', { signature: 'AAAA' }],
])('another’s message passed on %s still arrives whole', async (_, spoilt) => {
  await network.disconnect(c);
  const id = await c.post(group, text('my own words'));
  const { envelope } = (await c.entries()).find(({ row }) => row.id === id).verified;
  for (const one of [a, d]) await send(one, [{ ...envelope, ...spoilt }]);
  const [index, search] = [new SearchIndex(a.core), { user: a.id, text: 'my own', limit: 5 }];
  expect(await index.search(search)).toEqual([]);
  await network.connect(c);
  await network.settle();
  for (const one of [a, d]) expect(await one.words(group), one.name).toContain('my own words');
  expect(await a.core.store.count('inbox')).toBe(0);
  expect(await index.search(search)).toHaveLength(1);
});

test('more waiting statements than fit do not push out another member’s', { timeout: 180_000 }, async () => {
  const junk = await forged(RECEIPT, { seen: [NOWHERE] });
  const copies = Array.from({ length: 2100 }, (_, count) => ({
    ...junk,
    statement: junk.statement.replace(NOWHERE, sha256(String(count))),
    body: '',
  }));
  const sign = async (each) => ({
    ...each,
    signature: await signMessage(keyNamed('B').privateKey, each.statement),
  });
  for (let at = 0; at < copies.length; at += 420)
    await send(a, await Promise.all(copies.slice(at, at + 420).map(sign)));
  await c.post(group, file('a.pdf', Buffer.alloc(600_000, 'x')));
  await network.flow();
  expect((await a.items(group)).at(-1).verified.content.media.size).toBe(600_000);
  expect(await a.core.store.count('inbox')).toBeLessThanOrEqual(2000);
});

test('a former admin who disowns every roster, or signs another, does not end or retake the group', async () => {
  const backup = await a.backUp();
  await network.connect(b);
  await change(a, { remove: a.id });
  await network.settle();
  await network.disconnect(a);
  network.timeline.skip(1000);
  const again = await Device.restored(a, [backup]);
  await change(again, { remove: c.id });
  const empty = await Device.create('A', keyNamed('A'));
  await network.connect(again);
  await network.settle();
  await network.disconnect(again);
  await changeKey(empty.core, a, { next: keyNamed('A1'), revoke: a.id });
  await network.connect(empty);
  await send(c, [], { by: empty, key: 'A1' });

  await c.post(group, text('still here'));
  await change(b, { remove: d.id });
  await network.settle();
  expect((await c.items(group))[0].verified.dispute).toMatchObject({ key: 'revoked' });
  for (const one of [b, c]) {
    expect((await one.group(group)).current).toMatchObject({ admin: b.id, members: [b.party, c.party] });
    expect(await one.words(group)).toContain('still here');
  }
});

test('a member who holds the admin’s revoked key cannot take the group over with it', async () => {
  const thief = await Device.restored(a, [await a.backUp()]);
  await changeKey(a.core, a, { next: keyNamed('A1'), revoke: a.id });
  await network.connect(a);
  await network.settle();
  await change(thief, { remove: a.id });
  const { envelope } = (await thief.entries()).at(-1).verified;
  for (const one of [a, c, d]) await send(one, [envelope]);
  await expectGroupGoesOn();
});
