import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import Database from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { auditAll } from '../../src/core/reading/audit.ts';
import { createMemoryStore, Server } from '../../src/index.ts';
import { openSqliteStore } from '../../src/node.ts';
import { LAST } from '../../src/storage/Store.ts';
import { expectUnbrokenChains } from '../support/chains.ts';
import { seeded } from '../support/crash.ts';
import { scratch } from '../support/tools.ts';
import { texts, world } from '../support/world.ts';

const { path } = scratch();
const KILLS = Number(process.env.KILLS ?? 5);

async function open(file, options) {
  const store = await openSqliteStore(file, options);
  onTestFinished(() => store.close());
  return store;
}

async function written(file, options) {
  const store = await open(file, options);
  const { alice } = await world(['alice', 'bob'], store);
  await alice.sendTextMessage('kept', 'bob');
  store.close();
}

/** Another process that sends without end, and prints each text once it is acknowledged. */
function writer(file, label) {
  const program = `
    import { Server } from './lib/index.js';
    import { openSqliteStore } from './lib/node.js';
    const [alice] = await new Server(await openSqliteStore(process.argv[1])).getUsers();
    for (let count = 0; ; count++) {
      void alice.sendVoiceMessage('bob', new Uint8Array(300_000));
      const text = process.argv[2] + ' ' + count;
      if (await alice.sendTextMessage(text, 'bob')) console.log(text);
    }`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', program, file, label], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const lines = createInterface(child.stdout);
  const acknowledged = [];
  lines.on('line', (line) => acknowledged.push(line));
  const kill = () => (child.kill('SIGKILL'), once(child, 'close'));
  return { acknowledged, started: once(lines, 'line'), kill };
}

test('what was stored is there again, in one file that only its owner can read', async () => {
  const file = path('new folder/my ?data#1.sqlite');
  await written(file);
  expect([statSync(file).mode & 0o777, existsSync(`${file}-wal`)]).toEqual([0o600, false]);
  const server = new Server(await open(pathToFileURL(file)));
  const [alice] = await server.getUsers();
  await alice.sendTextMessage('more', 'bob');
  expect(texts(await server.getMessages())).toEqual(['kept', 'more']);
});

test('a file with a passphrase opens with that one alone, however its accents are typed', async () => {
  const file = path('guarded');
  await written(file, { passphrase: 'café' });
  expect(readFileSync(file, 'latin1')).not.toMatch(/bareKey|PRIVATE KEY|kept/);
  await expect(open(file)).rejects.toMatchObject({ code: 'passphrase-needed' });
  await expect(open(file, { passphrase: 'cafe' })).rejects.toMatchObject({ code: 'wrong-passphrase' });
  const store = await open(file, { passphrase: 'café'.normalize('NFD') });
  expect(texts(await new Server(store).getMessages())).toEqual(['kept']);
});

test('a passphrase for a file that has none is refused, since it would guard nothing', async () => {
  await written(path('bare'));
  await expect(open(path('bare'), { passphrase: 'late' })).rejects.toMatchObject({
    code: 'invalid-argument',
  });
  expect(texts(await new Server(await open(path('bare'))).getMessages())).toEqual(['kept']);
});

test('a second process, or a second store, is refused until the first has gone', async () => {
  const file = path('shared');
  const refusal = {
    code: 'storage-failed',
    message: expect.stringContaining('another process or store is using it'),
  };
  await written(file);
  const other = writer(file, 'other');
  await other.started;
  await expect(open(file)).rejects.toMatchObject(refusal);
  await other.kill();
  const store = await open(file);
  await expect(open(file)).rejects.toMatchObject(refusal);
  expect(await store.count('users')).toBe(2);
  store.close();
  await expect(store.count('users')).rejects.toMatchObject({ code: 'storage-failed' });
  await writer(file, 'next').started;
});

test.runIf(process.platform === 'linux')(
  'a program that copies its own data still has it to itself',
  async () => {
    const file = path('desk/data');
    await open(file);
    cpSync(path('desk'), path('copy'), { recursive: true });
    const program = `await (await import('./lib/node.js')).openSqliteStore(process.argv[1]);`;
    const rival = spawnSync(process.execPath, ['--input-type=module', '-e', program, file], {
      encoding: 'utf8',
    });
    expect(rival.stderr).toContain('another process or store is using it');
    await expect(open(path('desk'))).rejects.toThrow('it is a folder');
  },
);

test('a process that is killed in the middle of writes loses nothing that was acknowledged', async () => {
  const file = path('killed');
  const random = seeded(Number(process.env.SEED ?? 1));
  const acknowledged = [];
  await written(file);
  for (let round = 0; round < KILLS; round++) {
    const child = writer(file, `round ${round}`);
    await child.started;
    await sleep(150 * random());
    await child.kill();
    acknowledged.push(...child.acknowledged);
  }
  const { server, core, store } = await world([], await open(file));
  const kept = (await server.getMessages()).flatMap((each) => each.getText?.() ?? []);
  expect(kept.filter((text) => acknowledged.includes(text))).toEqual(acknowledged);
  expect(expectUnbrokenChains(await store.list('entries'))).toHaveLength(1);
  expect((await auditAll(core)).faults).toEqual([]);
}, 600_000);

function database(file, sql) {
  const made = new Database(file);
  made.exec(sql);
  made.close();
}

test.each([
  ['is no database', 'storage-failed', (file) => writeFileSync(file, 'my notes\n'.repeat(100))],
  ['belongs to another program', 'storage-failed', (file) => database(file, 'CREATE TABLE a (b)')],
  [
    'is from a newer version',
    'newer-version',
    async (file) => (await written(file), database(file, 'PRAGMA user_version = 99')),
  ],
])('a file that %s is refused and left untouched', async (name, code, make) => {
  await make(path(name));
  const before = readFileSync(path(name));
  await expect(open(path(name))).rejects.toMatchObject({ code, message: expect.stringContaining(name) });
  expect(readFileSync(path(name)).equals(before)).toBe(true);
});

test.each([
  ['file', []],
  ['file', ['']],
  ['file', [new URL('http://localhost/')]],
  ['options', [path('unmade'), 'secret']],
  ['options', [path('unmade'), { password: 'secret' }]],
  ['passphrase', [path('unmade'), { passphrase: '' }]],
  ['passphrase', [path('unmade'), { passphrase: 7 }]],
])('a wrong %s is named', async (name, given) => {
  await expect(openSqliteStore(...given)).rejects.toMatchObject({
    code: 'invalid-argument',
    message: expect.stringContaining(`The ${name} must`),
  });
  expect(existsSync(path('unmade'))).toBe(false);
});

test('any range gives the rows that the store in memory gives', async () => {
  const stores = [await open(path('ranges')), createMemoryStore()];
  const rows = Array.from({ length: 30 }, (_, index) => ({
    table: 'entries',
    put: {
      order: index + 1,
      id: `${index}`,
      chat: 'abc'[index % 3],
      position: index,
      time: 'abcd'[index % 4],
    },
  }));
  for (const store of stores) await store.write(rows);
  const letter = fc.constantFrom(...'abc');
  const key = fc
    .tuple(fc.tuple(letter, letter, fc.nat(30)), fc.nat(2), fc.boolean())
    .map(([parts, cut, last]) => [...parts.slice(0, 3 - cut), ...(last ? [LAST] : [])]);
  const queries = fc.record(
    { index: fc.constant('chat'), from: key, to: key, reverse: fc.boolean(), limit: fc.nat(9) },
    { requiredKeys: ['index'] },
  );
  await fc.assert(
    fc.asyncProperty(queries, async (query) => {
      const [found, expected] = await Promise.all(stores.map((store) => store.list('entries', query)));
      expect(found).toEqual(expected);
    }),
    { numRuns: 500, seed: 1 },
  );
});
