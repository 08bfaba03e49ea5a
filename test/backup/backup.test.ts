import { readFileSync, writeFileSync } from 'node:fs';
import { armor, Decrypter, Encrypter } from 'age-encryption';
import { describe, expect, test } from 'vitest';
import { buildBackup } from '../../src/backup/buildBackup.ts';
import { restoreBackup } from '../../src/backup/restoreBackup.ts';
import { createGroup } from '../../src/core/groups/createGroup.ts';
import { viewOf } from '../../src/core/reading/groups.ts';
import { readBefore } from '../../src/core/reading/timeline.ts';
import { readOwnDisputes } from '../../src/core/writing/disputes.ts';
import { erase } from '../../src/core/writing/erasing.ts';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { removeUser } from '../../src/core/writing/removal.ts';
import { CountersignError, exportProof, verifyProof } from '../../src/index.ts';
import { TABLES } from '../../src/storage/schema.ts';
import { expectUnbrokenChains } from '../support/chains.ts';
import { lacks, scratch } from '../support/tools.ts';
import { about, file, keysOf, text, world } from '../support/world.ts';

const PASS = 'correct hörse';
const audio = Buffer.alloc(4_500_000, 'audio');

const source = await world();
await source.alice.sendTextMessage('one', 'bob');
for (let count = 0; count < 3; count++) await source.bob.sendVoiceMessage('alice', audio);
await source.read('alice', 'bob');
await changeKey(source.core, source.party('alice'), { next: await keysOf('alice, later') });
await source.alice.sendTextMessage('two', 'bob');
await source.carol.sendTextMessage('three', 'bob');

async function opened(file) {
  const decrypter = new Decrypter();
  decrypter.addPassphrase(PASS);
  return decrypter.decrypt(new Uint8Array(await file.arrayBuffer()), 'text');
}

/** A real age file, at a work factor that keeps the tests quick. */
async function sealed(text) {
  const encrypter = new Encrypter();
  encrypter.setPassphrase(PASS);
  encrypter.setScryptWorkFactor(4);
  return new Blob([await encrypter.encrypt(text)]);
}

const real = await buildBackup(source.core, PASS);
const plain = await opened(real.file);
const backup = await sealed(plain);
const said = async ({ server }) =>
  (await server.getMessages()).map((each) => each.getText?.() ?? audio.equals(each.getVoice())).sort();
const dump = ({ store }) => Promise.all(Object.keys(TABLES).map((table) => store.list(table)));
const ALL = ['one', 'three', true, true, true, 'two'];

test('a restore brings back keys and history, and sending goes on without a fork', async () => {
  const w = await world([]);
  expect(await restoreBackup(w.core, real.file, PASS)).toMatchObject({
    users: 3,
    messages: 6,
    keys: real.keys,
  });
  expect(await said(w)).toEqual(ALL);
  const [alice] = await w.server.getUsers();
  expect(await alice.sendTextMessage('again', 'bob')).toBe(true);
  expect(expectUnbrokenChains(await w.store.list('entries')).sort()).toEqual([1, 1, 3, 3]);
  expect((await verifyProof(await exportProof(w.server, alice, 'bob'))).integrity).toBe('intact');
});

test('a restore merges with what is here, and a second one adds nothing', async () => {
  const w = await world(['bob', 'carol', 'dora']);
  await w.bob.sendTextMessage('new', 'carol');
  expect(await restoreBackup(w.core, backup, PASS)).toMatchObject({ users: 1, messages: 6 });
  expect(await restoreBackup(w.core, backup, PASS)).toMatchObject({ users: 0, messages: 0 });
  expect(await said(w)).toEqual(['new', ...ALL]);
  expectUnbrokenChains(await w.store.list('entries'));
});

test('an old backup does not bring a retired key back', async () => {
  const w = await world([]);
  await restoreBackup(w.core, backup, PASS);
  const newest = await keysOf('alice, last');
  await changeKey(w.core, source.party('alice'), { next: newest });
  await restoreBackup(w.core, backup, PASS);
  expect((await w.server.getPublicKeys()).get('alice')).toBe(newest.publicKey);
  expect(await (await w.server.getUsers())[0].sendTextMessage('hello', 'bob')).toBe(true);
});

test('a backup that retires a key without knowing what it signed here is added, and that stays as disputed', async () => {
  const w = await world();
  await w.alice.sendTextMessage('only here', 'bob');
  await restoreBackup(w.core, backup, PASS);
  expect(await said(w)).toEqual([...ALL, 'only here'].sort());
  await w.alice.sendTextMessage('with the new key', 'bob');
  expect(await readOwnDisputes(w.core, { from: w.party('alice'), to: w.party('bob') })).toHaveLength(1);
  const { items } = await readBefore(w.core, w.view('alice', 'bob'));
  expect(items.filter(({ verified }) => verified.dispute).map(({ thread }) => thread.content.text)).toEqual([
    'only here',
  ]);
});

test('after users are removed and restored, this browser is a new device and forks nothing', async () => {
  const w = await world(['alice', 'bob']);
  await w.alice.sendTextMessage('one', 'bob');
  const { file } = await buildBackup(w.core, PASS);
  for (const id of Object.values(w.ids)) await removeUser(w.core, id);
  for (const name of ['alice', 'bob']) await w.server.createUser(name, await keysOf(name));
  await w.alice.sendTextMessage('two', 'bob');
  await restoreBackup(w.core, file, PASS);
  expect(await said(w)).toEqual(['one', 'two']);
});

test('groups, edits, files and erasures come back as they were, and an erased body stays erased', async () => {
  const w = await world();
  const group = await createGroup(w.core, w.party('alice'), 'Team', [w.party('bob')]);
  const first = await w.post('bob', group, text('draft'));
  await w.post('bob', group, about(first, 'edit', { text: 'final' }));
  await w.post('alice', group, file('a.pdf', 'contract'));
  await w.post('alice', group, file('b.pdf', 'regretted'));
  const before = await sealed(await opened((await buildBackup(w.core, PASS)).file));
  await erase(w.core, 5);
  await restoreBackup(w.core, before, PASS);
  const restored = await world([]);
  await restoreBackup(restored.core, (await buildBackup(w.core, PASS)).file, PASS);
  const { items } = await readBefore(restored.core, await viewOf(restored.core, group, w.ids.bob));
  expect(items.map(({ thread: { content } }) => content.text ?? content.media?.name ?? content.kind)).toEqual(
    ['roster', 'final', 'a.pdf', 'absent'],
  );
});

test('a restore mends rows that were removed or changed here', async () => {
  const w = await world([]);
  await restoreBackup(w.core, backup, PASS);
  const rows = await w.store.list('entries', {
    index: 'place',
    from: [source.chat('alice', 'bob')],
    limit: 3,
  });
  await w.store.write([
    { table: 'entries', delete: rows[0].order },
    { table: 'entries', put: { ...rows[1], body: 'x' } },
    { table: 'media', delete: rows[2].id },
  ]);
  expect((await restoreBackup(w.core, backup, PASS)).messages).toBe(3);
  expect(await said(w)).toEqual(ALL);
});

test('a damaged chat is backed up as far as it holds, and its gap is still shown after a restore', async () => {
  const damaged = await world();
  for (const text of ['one', 'two', 'three']) await damaged.alice.sendTextMessage(text, 'bob');
  await damaged.store.write([{ table: 'entries', delete: 2 }]);
  const { file, leftOut } = await buildBackup(damaged.core, PASS);
  expect(leftOut).toBe(1);
  const w = await world([]);
  await restoreBackup(w.core, file, PASS);
  const { items } = await readBefore(w.core, damaged.view('alice', 'bob'));
  expect(items.map((item) => item.missing ?? item.verified.content.text)).toEqual(['one', 1, 'three']);
});

const flipped = async (file, at) =>
  new Blob([Buffer.from(await file.arrayBuffer()).map((byte, index) => (index === at ? ~byte : byte))]);

test.each([
  ['a wrong passphrase', () => backup, 'wrong-passphrase', 'wrong'],
  ['a truncated file', () => backup.slice(0, -70_000), 'unreadable-file'],
  ['a changed byte near the end', () => flipped(backup, backup.size - 50), 'unreadable-file'],
  ['another kind of file', () => new Blob(['PK']), 'unreadable-file'],
  ['another age file', () => sealed('a letter'), 'unreadable-file'],
  ['a newer format', () => sealed(plain.replace('backup/1', 'backup/2')), 'newer-version'],
  ['an altered message', () => sealed(plain.replace('\\"two\\"', '\\"owt\\"')), 'body-changed'],
  ['altered media', () => sealed(plain.replace('{"media":"Y', '{"media":"Z')), 'media-changed'],
  [
    'a succession that is not signed',
    () => sealed(plain.replace(/"signatures":\["(.)/, '"signatures":["$1$1')),
    'bad-key-record',
  ],
])('after %s nothing has changed', async (_, make, code, passphrase = PASS) => {
  const file = await make();
  for (const w of [await world([]), await world(['dora'])]) {
    const before = await dump(w);
    await expect(restoreBackup(w.core, file, passphrase)).rejects.toMatchObject({ code });
    expect(await dump(w)).toEqual(before);
  }
});

test('a cancelled restore, or one whose name is taken by someone else, changes nothing', async () => {
  const w = await world(['dora']);
  const before = await dump(w);
  const aborter = new AbortController();
  const watch = { signal: aborter.signal, onProgress: (done) => done > 0.95 && aborter.abort() };
  await expect(restoreBackup(w.core, backup, PASS, watch)).rejects.toThrow('abort');
  expect(await dump(w)).toEqual(before);
  await w.server.createUser('ALICE', await keysOf('a namesake'));
  await expect(restoreBackup(w.core, backup, PASS)).rejects.toMatchObject({ code: 'username-taken' });
});

test('an armoured backup restores, also as UTF-16 with text around it', async () => {
  const users = await sealed(plain.split('\n').slice(0, 4).join('\n'));
  const text = `\uFEFFMy backup:\r\n${armor.encode(new Uint8Array(await users.arrayBuffer())).replaceAll('\n', '\r\n')}Keep it.`;
  expect(
    (await restoreBackup((await world([])).core, new Blob([Buffer.from(text, 'utf16le')]), PASS)).users,
  ).toBe(3);
});

describe.skipIf(lacks('age', 'script') || process.platform !== 'linux')('the age command', () => {
  const { path, run } = scratch();

  test('opens a backup', async () => {
    writeFileSync(path('backup.age'), Buffer.from(await real.file.arrayBuffer()));
    // age takes a passphrase only from a terminal, which `script` provides.
    run('script', ['-qec', 'age -d -o backup.jsonl backup.age', '/dev/null'], { input: `${PASS}\n` });
    expect(readFileSync(path('backup.jsonl'), 'utf8') === plain).toBe(true);
    expect(JSON.parse(plain.split('\n')[0]).v).toBe('countersign-backup/1');
  });
});

test('a key that is here under another name takes its old name back, unless messages carry the new one', async () => {
  const [quiet, talking] = [await world([]), await world(['dora'])];
  await quiet.server.createUser('Robert', await keysOf('bob'));
  await restoreBackup(quiet.core, backup, PASS);
  expect(await said(quiet)).toEqual(ALL);

  await talking.server.createUser('Robert', await keysOf('bob'));
  await talking.dora.sendTextMessage('hello', 'Robert');
  await expect(restoreBackup(talking.core, backup, PASS)).rejects.toMatchObject({
    code: 'key-taken',
    message: expect.stringMatching(/“bob”.*“Robert”/),
  });
  expect(await said(talking)).toEqual(['hello']);
});

test('media that cannot be read for now fails the backup and the listing, and is not called damaged', async () => {
  for (const size of [10, 2_000_000]) {
    const w = await world();
    await w.bob.sendVoiceMessage('alice', new Uint8Array(size));
    const get = w.store.get.bind(w.store);
    w.store.get = (table, key) =>
      table === 'media' ? Promise.reject(new CountersignError('storage-failed', 'Busy')) : get(table, key);
    await expect(buildBackup(w.core, PASS)).rejects.toMatchObject({ code: 'storage-failed' });
    await expect(w.server.getMessages()).rejects.toMatchObject({ code: 'storage-failed' });
  }
});
