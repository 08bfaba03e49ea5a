import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { restoreBackup } from '../src/backup/restoreBackup.ts';
import { readTextDraft } from '../src/core/drafts/drafts.ts';
import { readRelaySecrets } from '../src/core/identity/relaySecrets.ts';
import { auditAll } from '../src/core/reading/audit.ts';
import { listConversations } from '../src/core/reading/conversations.ts';
import { viewOf } from '../src/core/reading/groups.ts';
import { readBefore } from '../src/core/reading/timeline.ts';
import { loadMedia } from '../src/core/stored/media.ts';
import { fromBase64 } from '../src/crypto/bytes.ts';
import { readCertificateStore } from '../src/documents/certificates/certificateStore.ts';
import { Certificate } from '../src/documents/x509/Certificate.ts';
import { openIndexedDbStore, verifyProof } from '../src/index.ts';
import { openSqliteStore } from '../src/node.ts';
import { DEFAULT_LIMITS } from '../src/relay/Mailboxes.ts';
import { SqliteMailboxes } from '../src/relay/SqliteMailboxes.ts';
import { readCard } from '../src/sync/card.ts';
import { deriveFrom } from '../src/sync/linking/code.ts';
import { parseLink } from '../src/sync/linking/link.ts';
import { meetOwnCard } from '../src/sync/own/meeting.ts';
import { openPacket } from '../src/sync/packet.ts';
import { countersign } from './support/command.ts';
import { dumpDatabase, loadDatabase } from './support/dump.ts';
import { blank } from './support/programs.ts';
import { linesOf, pack, unpack } from './support/proofs.ts';
import { scratch } from './support/tools.ts';
import { world } from './support/world.ts';
import 'fake-indexeddb/auto';

const PASSPHRASE = 'correct horse';
const ALICE = '9dbc2136b324de1215e6a3be4a46e0ac4353b37b14eb7c47a1db074d7b5009ff';
const ALICES_NEXT_KEY = '48bba5047b49a9b23a5ded0c2c693656bfd9dd5042bf90bbc9f3c3a8f402024e';
const BOB = '9fc4f4b5a41bbdcbf18c794e425dc65909038a6732ed14a8966cf0a921acf114';
const CAROL = '5f2b770d17aa60a2ab03ebb37837a08f977be85e7ae9f5cddaf7b1f28f14c51a';

const { path } = scratch();
const fixture = (name) => new URL(`fixtures/v1/${name}`, import.meta.url);
const dump = readFileSync(fixture('database.json'), 'utf8');

// The files must still open once every certificate in them has expired.
beforeAll(() => void vi.setSystemTime('2070-01-01'));
afterAll(() => void vi.useRealTimers());

async function openDatabase(name = crypto.randomUUID()) {
  await loadDatabase(name, dump);
  const w = await world([], await openIndexedDbStore(name));
  onTestFinished(() => w.store.close());
  await w.core.vault.unlock(PASSPHRASE);
  return w;
}

async function openFile() {
  copyFileSync(new URL('fixtures/sqlite1/store.sqlite', import.meta.url), path('store.sqlite'));
  const w = await world([], await openSqliteStore(path('store.sqlite')));
  onTestFinished(() => w.store.close());
  return w;
}

async function restored() {
  const w = await world([]);
  await restoreBackup(w.core, new Blob([readFileSync(fixture('backup.age'))]), PASSPHRASE);
  return w;
}

/** Each of Bob's chats by its name, with media as the text that it holds. */
async function bobsChats(core) {
  const said = async ({ verified, thread: { content } }) =>
    content.media
      ? `${content.kind}: ${Buffer.from(await loadMedia(core, verified.id, content.media))}`
      : (content.text ?? content.members.map(({ name }) => name));
  const chats = {};
  for (const { to, chat } of await listConversations(core, BOB)) {
    const { items } = await readBefore(core, await viewOf(core, chat.id, BOB));
    chats[to.name] = await Promise.all(items.map(said));
  }
  return chats;
}

test.each([
  ['database', () => openDatabase()],
  ['backup', restored],
  ['SQLite store', openFile],
])('a version 1 %s opens with its history, keys and trust store, and takes new messages', async (_, open) => {
  const { core, server } = await open();
  expect(await auditAll(core)).toEqual({ checked: 8, faultCount: 0, faults: [] });
  expect(await bobsChats(core)).toEqual({
    alice: ['Forty loaves 🍞', 'file: the order', 'voice: the recording', 'With my new key'],
    Bakery: [['alice', 'bob', 'carol'], 'Hello, all'],
    bob: [],
    carol: [],
  });

  const users = await core.directory.all();
  expect(users.map(({ name, id, key }) => [name, id, key.fingerprint])).toEqual([
    ['alice', ALICE, ALICES_NEXT_KEY],
    ['bob', BOB, BOB],
    ['carol', CAROL, CAROL],
  ]);

  const { anchors, authority } = await readCertificateStore(core.store, CAROL);
  const held = await Promise.all(
    [...anchors, ...authority.issued].map((der) => Certificate.read(fromBase64(der))),
  );
  expect(held.map(({ name, fingerprint }) => [name, fingerprint])).toEqual([
    ['Bakery authority', CAROL],
    ['bob', BOB],
  ]);
  expect(authority.crls).toHaveLength(1);

  const [alice, bob, carol] = await server.getUsers();
  expect(await alice.sendTextMessage('Still here', 'bob')).toBe(true);
  for (const user of [bob, carol]) expect(await user.sendTextMessage('So am I', 'alice')).toBe(true);
  expect(await auditAll(core)).toEqual({ checked: 11, faultCount: 0, faults: [] });
});

test('a version 1 database keeps its draft', async () => {
  const { core } = await openDatabase();
  expect(await readTextDraft(core, { from: { id: ALICE }, to: { id: BOB } })).toEqual({
    text: 'Not sent yet',
  });
});

test('a version 1 database, once opened, has the layout of a new one', async () => {
  await openDatabase('old');
  (await openIndexedDbStore('new')).close();
  const layoutOf = async (name) =>
    JSON.parse(await dumpDatabase(name), (key, value) => (key === 'rows' ? undefined : value));
  expect(await layoutOf('old')).toEqual(await layoutOf('new'));
});

test('a newer database keeps every table and row when it is refused', async () => {
  const newer = dump.replace('"version": 1,', '"version": 99,');
  await loadDatabase('newer', newer);
  await expect(openIndexedDbStore('newer')).rejects.toMatchObject({ code: 'newer-version' });
  expect(await dumpDatabase('newer')).toBe(newer);
});

test('a version 1 proof is intact, and trusted by its signers’ ids', async () => {
  const proof = readFileSync(fixture('proof.zip'));
  const { integrity, trust, signers, findings } = await verifyProof(proof, { trust: [ALICE, BOB] });
  expect({ integrity, trust }).toEqual({ integrity: 'intact', trust: 'trusted' });
  expect(signers.map(({ fingerprint }) => fingerprint)).toEqual([ALICE, BOB, ALICES_NEXT_KEY]);
  expect(findings.map(({ code }) => code)).toEqual(
    expect.arrayContaining(['key-replaced', 'receipt', 'edited']),
  );
  const files = await unpack(proof);
  const types = linesOf(files['statements.jsonl']).map((line) => JSON.parse(line).type);
  expect(types).toEqual(['text', 'edit', 'file', 'voice', 'receipt', 'text']);
  const media = Object.keys(files).flatMap((name) => (name.startsWith('media/') ? String(files[name]) : []));
  expect(media.sort()).toEqual(['the order', 'the recording']);
});

test('the command refuses a newer proof, and leaves its file untouched', async () => {
  const files = await unpack(readFileSync(fixture('proof.zip')));
  const manifest = String(files['manifest.json']).replace('proof/1', 'proof/99');
  const newer = await pack({ ...files, 'manifest.json': manifest });
  writeFileSync(path('newer.zip'), newer);
  const { status, stdout } = countersign('verify', path('newer.zip'), '--json');
  expect([status, JSON.parse(stdout).error.code]).toEqual([2, 'newer-version']);
  expect(readFileSync(path('newer.zip')).equals(newer)).toBe(true);
});

test('version 1 relay data gives its card, and an envelope that its receiver can open', async () => {
  mkdirSync(path('relay'));
  copyFileSync(fixture('relay.sqlite'), path('relay/relay.sqlite'));
  const mailboxes = new SqliteMailboxes(path('relay'), { ...DEFAULT_LIMITS, ageMs: Date.now() });
  onTestFinished(() => mailboxes.close());
  expect(mailboxes.id).toBe('81772bfbdb5d45e2fda716d0b8ae8a81');
  const card = await readCard(await mailboxes.card(ALICE), ALICE);
  expect(card.keyring.current.fingerprint).toBe(ALICES_NEXT_KEY);

  expect(await mailboxes.put(BOB, Uint8Array.of(1))).toBe(2);
  const letters = await mailboxes.read(BOB, 0, { count: 10, bytes: 1e6 });
  expect(letters.map(({ seq }) => seq)).toEqual([1, 2]);
  for (const { core } of [await openDatabase(), await restored()]) {
    const { sealingKeys } = await readRelaySecrets(core, await core.directory.row(BOB));
    const packet = await openPacket(letters[0].bytes, sealingKeys);
    expect(packet.header).toMatchObject({ from: ALICE, to: BOB, ask: true });
    expect(await packet.isSignedBy(card)).toBe(true);
  }
});

test('a linked device of version 1 opens, and takes a new key from a card of version 1', async () => {
  const [file, facts] = ['phone.sqlite', 'link.json'].map(
    (name) => new URL(`fixtures/linked1/${name}`, import.meta.url),
  );
  const { link, code, cardWithNewKey } = JSON.parse(readFileSync(facts, 'utf8'));
  expect((await deriveFrom(code, parseLink(link).id)).check).toBe(parseLink(link).check);

  copyFileSync(file, path('phone.sqlite'));
  const { server, core } = blank(await openSqliteStore(path('phone.sqlite')));
  const alice = await server.getUser('alice');
  expect(await meetOwnCard(core, alice.id, cardWithNewKey)).toBe(true);
  expect((await core.directory.row(alice.id)).publicKeys).toHaveLength(2);
  expect((await alice.devices()).map(({ name }) => name)).toEqual(['A program', 'Phone']);
  const items = await (await alice.chat('bob')).messages();
  expect(items.map(({ text, stage, disputed }) => [text, stage, !!disputed])).toEqual([
    ['From the laptop', expect.stringMatching(/sent|delivered/), false],
    ['From the phone', 'waiting', false],
  ]);
});
