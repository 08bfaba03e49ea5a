import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createMemoryStore, openIndexedDbStore, Server } from '../../src/index.ts';
import { openSqliteStore } from '../../src/node.ts';
import { LAST } from '../../src/storage/Store.ts';
import { expectUnbrokenChains } from '../support/chains.ts';
import { scratch } from '../support/tools.ts';
import { texts, world } from '../support/world.ts';
import 'fake-indexeddb/auto';

const { path } = scratch();

/** Each gives two handles on the same new data. */
const STORES = {
  memory: async () => Array(2).fill(createMemoryStore()),
  SQLite: async () => {
    const store = await openSqliteStore(path(crypto.randomUUID()));
    onTestFinished(() => store.close());
    return [store, store];
  },
  IndexedDB: async (name = crypto.randomUUID()) => [
    await openIndexedDbStore(name),
    await openIndexedDbStore(name),
  ],
};

const entry = (order, chat, position) => ({
  table: 'entries',
  put: { order, id: `id${order}`, chat, position, from: 'a', to: 'b', time: `t${9 - order}` },
});
const orders = (rows) => rows.map(({ order }) => order);

describe.each(Object.entries(STORES))('the %s store', (kind, open) => {
  test('gives back copies of what was put, until it is replaced or deleted', async () => {
    const [store] = await open();
    const row = { id: 'a', data: new Uint8Array([1]) };
    await store.write([{ table: 'media', put: row }]);
    row.data[0] = 2;
    (await store.get('media', 'a')).data[0] = 3;
    expect(await store.get('media', 'a')).toEqual({ id: 'a', data: new Uint8Array([1]) });
    await store.write([{ table: 'media', put: row }]);
    expect(await store.list('media')).toEqual([row]);
    await store.write([{ table: 'media', delete: 'a' }]);
    expect(await store.get('media', 'a')).toBeUndefined();
  });

  test('lists by key or index, within bounds, either way, up to a limit', async () => {
    const [store] = await open();
    await store.write([entry(1, 'x', 10), entry(2, 'y', 1), entry(3, 'x', 2), entry(4, 'x', 3)]);
    const list = async (query) => orders(await store.list('entries', query));
    expect(await list()).toEqual([1, 2, 3, 4]);
    expect(await list({ from: 2, to: 3 })).toEqual([2, 3]);
    expect(await list({ index: 'place', from: ['x'], to: ['x', LAST] })).toEqual([3, 4, 1]);
    expect(await list({ index: 'place', to: ['x', 10], reverse: true, limit: 2 })).toEqual([1, 4]);
    expect(await list({ index: 'time', limit: 3 })).toEqual([4, 3, 2]);
    expect(await list({ from: 3, to: 2 })).toEqual([]);
    expect(await store.count('entries', { index: 'place', from: ['x'], to: ['x', LAST] })).toBe(3);
    expect(await list({ limit: 0 })).toEqual([]);
    expect(await store.keys('entries', { reverse: true, limit: 2 })).toEqual([4, 3]);
  });

  test('leaves a row out of an index whose column it lacks, and orders equal keys by row', async () => {
    const [store] = await open();
    const about = (order, target) => ({ table: 'entries', put: { ...entry(order, 'x', order).put, target } });
    await store.write([about(3, 'a'), about(2, undefined), about(1, 'a'), about(4, 'b')]);
    expect(orders(await store.list('entries', { index: 'target' }))).toEqual([1, 3, 4]);
    expect(orders(await store.list('entries', { index: 'target', from: ['a'], to: ['a'] }))).toEqual([1, 3]);
  });

  test('keeps its indexes in step with replaced and deleted rows', async () => {
    const [store] = await open();
    await store.write([entry(1, 'x', 1), entry(2, 'x', 2), entry(3, 'x', 3)]);
    await store.write([entry(1, 'x', 4), { table: 'entries', delete: 2 }]);
    expect(orders(await store.list('entries', { index: 'place' }))).toEqual([3, 1]);
  });

  test.each([
    ['a clash in a unique index', entry(3, 'x', 1)],
    ['a value that cannot be stored', { table: 'settings', put: { id: 'f', value: () => {} } }],
  ])('writes nothing, and tells nobody, after %s', async (_, bad) => {
    const [store] = await open();
    await store.write([entry(1, 'x', 1)]);
    const heard = [];
    store.subscribe((touched) => heard.push(touched));
    await expect(store.write([entry(2, 'x', 2), bad])).rejects.toMatchObject({ code: 'storage-failed' });
    expect(orders(await store.list('entries', { index: 'place' }))).toEqual([1]);
    expect(heard).toEqual([]);
  });

  test('tells every handle of a commit once it can be read', async () => {
    const [store, other] = await open();
    const heard = new Promise((resolve) => {
      other.subscribe(async (touched) => resolve([touched, orders(await other.list('entries'))]));
    });
    await store.write([entry(1, 'x', 1)]);
    expect(await heard).toEqual([{ entries: [1] }, [1]]);
  });

  test('runs exclusive work one at a time across handles, also after a failure', async () => {
    const [store, other] = await open();
    const steps = [];
    const failing = store.exclusive(async () => {
      await sleep(20);
      steps.push('first');
      throw new Error('failed');
    });
    const next = other.exclusive(async () => steps.push('second'));
    await expect(failing).rejects.toThrow('failed');
    await next;
    expect(steps).toEqual(['first', 'second']);
  });

  test('lands fifty sends started at once from two Servers in one chain', async () => {
    const [store, other] = await open();
    const { alice, server } = await world(['alice', 'bob'], store);
    const [elsewhere] = await new Server(other).getUsers();
    const sent = Array.from({ length: 50 }, (_, index) => `message ${index}`);
    const results = await Promise.all(
      sent.map((text, index) => [alice, elsewhere][index % 2].sendTextMessage(text, 'bob')),
    );
    expect(results).toEqual(Array(50).fill(true));
    expect(expectUnbrokenChains(await store.list('entries'))).toEqual([50]);
    expect(texts(await server.getMessages())).toEqual(sent);
  });

  test('holds no readable private key, text or audio', async () => {
    const [store] = await open();
    const { alice } = await world(['alice', 'bob'], store);
    await alice.sendTextMessage('a secret text', 'bob');
    await alice.sendVoiceMessage('bob', Buffer.from('secret audio'));
    const rows = await Promise.all(
      ['settings', 'users', 'entries', 'media'].map((table) => store.list(table)),
    );
    const dump = JSON.stringify(rows, (_, value) =>
      ArrayBuffer.isView(value) ? Buffer.from(value).toString() : value,
    );
    expect(dump).toContain('PUBLIC KEY');
    expect(dump).not.toMatch(/secret|PRIVATE KEY/);
    const { value } = await store.get('settings', 'vault');
    expect((kind === 'SQLite' ? store.dataKey : value.deviceKey).extractable).toBe(false);
  });
});

test('a database from a newer version is refused and left untouched', async () => {
  await new Promise((resolve) => {
    indexedDB.open('newer', 99).onsuccess = ({ target }) => resolve(target.result.close());
  });
  await expect(openIndexedDbStore('newer')).rejects.toMatchObject({ code: 'newer-version' });
  expect(await indexedDB.databases()).toContainEqual({ name: 'newer', version: 99 });
});
