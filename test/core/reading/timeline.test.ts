import { beforeEach, describe, expect, test } from 'vitest';
import { listConversations } from '../../../src/core/reading/conversations.ts';
import { inspectOne } from '../../../src/core/reading/inspection.ts';
import { readAfter, readBefore } from '../../../src/core/reading/timeline.ts';
import { CORE } from '../../../src/core/stored/Core.ts';
import { Server } from '../../../src/index.ts';
import { expectUnbrokenChains } from '../../support/chains.ts';
import { keysOf, texts, world } from '../../support/world.ts';

let w;
let chat;
let rows;
beforeEach(async () => {
  w = await world();
  chat = w.chat('alice', 'bob');
  await w.alice.sendTextMessage('one', 'bob');
  await w.bob.sendTextMessage('two', 'alice');
  await w.alice.sendTextMessage('three', 'bob');
  rows = await w.store.list('entries');
});

const label = (item) => {
  if (item.missing) return `${item.missing} missing`;
  return item.verified ? (item.verified.content.text ?? 'voice') : `failed: ${item.verdict.findings[0].code}`;
};
const shown = async (core = w.core) => (await readBefore(core, w.view('alice', 'bob'))).items.map(label);
const put = (row, table = 'entries') => w.store.write([{ table, put: row }]);
const remove = (key, table = 'entries') => w.store.write([{ table, delete: key }]);

test('pages cover a chat once, read backwards or forwards', async () => {
  for (let count = 4; count <= 120; count++) await w.alice.sendTextMessage(String(count), 'bob');
  await remove(70);
  await remove(71);
  const wanted = ['one', 'two', 'three', ...Array.from({ length: 117 }, (_, index) => String(index + 4))];
  const backwards = [];
  for (let page; page?.first !== 1; backwards.unshift(...page.items))
    page = await readBefore(w.core, w.view('alice', 'bob'), page?.first);
  const forwards = [];
  for (let page = { last: 0 }; page.last < 120; forwards.push(...page.items))
    page = await readAfter(w.core, w.view('alice', 'bob'), page.last);
  expect(backwards.map(label)).toEqual(wanted.toSpliced(69, 2, '2 missing'));
  expect(forwards).toEqual(backwards);
});

test('unread messages are counted until they are read or answered', async () => {
  const unread = async () => (await listConversations(w.core, w.ids.bob))[0].chat.unread[w.ids.bob];
  await w.alice.sendTextMessage('four', 'bob');
  expect(await unread()).toEqual({ count: 2, first: 3 });
  await w.read('bob', 'alice');
  expect(await unread()).toBeUndefined();
});

describe('behind the Server’s back,', () => {
  test.each([
    ['statement', (row) => row.statement.replace('"seq":1', '"seq":1,"t":1'), 'malformed-statement'],
    ['statement', (row) => row.statement.replace('"time":"2', '"time":"1'), 'bad-signature'],
    ['signature', () => rows[0].signature, 'bad-signature'],
    ['body', () => rows[0].body, 'body-changed'],
    ['body', () => 'plain text', 'storage-damaged'],
    ['from', () => w.ids.carol, 'storage-damaged'],
    ['time', () => 'never', 'storage-damaged'],
  ])('a changed %s fails that message alone', async (column, value, code) => {
    await put({ ...rows[1], [column]: value(rows[1]) });
    expect(await shown()).toEqual(['one', `failed: ${code}`, 'three']);
    expect(texts(await w.server.getMessages())).toEqual(['one', 'three']);
  });

  test.each([
    [1, ['1 missing', 'two', 'three']],
    [2, ['one', '1 missing', 'three']],
    [3, ['one', 'two', '1 missing']],
  ])('removed row %i shows as missing, and the chat goes on', async (order, wanted) => {
    await remove(order);
    expect(await w.bob.sendTextMessage('four', 'alice')).toBe(true);
    expect(await w.alice.sendTextMessage('five', 'bob')).toBe(true);
    expect(await shown()).toEqual([...wanted, 'four', 'five']);
  });

  test('a removal hidden by renumbering is shown by the chain', async () => {
    await remove(2);
    await put({ ...rows[2], position: 2 });
    await remove(chat, 'chats');
    expect(await shown()).toEqual(['one', '1 missing', 'three']);
  });

  test('swapped rows are caught', async () => {
    await remove(2);
    await put({ ...rows[2], position: 2 });
    await put({ ...rows[1], position: 3 });
    expect(await shown()).toEqual(['one', 'failed: reordered', 'two']);
  });

  test.each([
    ['removed', () => remove(chat, 'chats')],
    ['damaged', () => put({ id: chat, heads: 7 }, 'chats')],
    [
      'put back',
      () =>
        put(
          { id: chat, length: 0, latest: 0, heads: {}, spoke: {}, receipts: {}, rosters: [], unread: {} },
          'chats',
        ),
    ],
  ])('a summary that was %s is rebuilt, and no chain forks', async (_, damage) => {
    await damage();
    await w.alice.sendTextMessage('four', 'bob');
    expect(await shown()).toEqual(['one', 'two', 'three', 'four']);
    expect(expectUnbrokenChains(await w.store.list('entries'))).toEqual([3, 1]);
  });

  test('a swapped public key fails that user’s messages', async () => {
    await put(
      { ...(await w.store.get('users', w.ids.bob)), publicKeys: [(await keysOf('carol')).publicKey] },
      'users',
    );
    expect(await shown()).toEqual(['one', 'failed: wrong-key', 'three']);
  });

  test('a removed user leaves a conversation that still opens', async () => {
    await remove(w.ids.bob, 'users');
    expect((await listConversations(w.core, w.ids.alice)).map(({ to }) => to.name)).toEqual([
      'Missing user',
      'carol',
      'alice',
    ]);
    expect(await shown()).toEqual([
      'failed: unknown-receiver',
      'failed: unknown-sender',
      'failed: unknown-receiver',
    ]);
  });

  test('a lost data key is named as the cause', async () => {
    await remove('vault', 'settings');
    expect(await shown(new Server(w.store)[CORE])).toEqual(Array(3).fill('failed: storage-damaged'));
  });

  test.each([
    [100, 'failed: media-changed'],
    [2_000_000, 'voice'],
  ])('changed or removed audio of %i bytes fails no later than when it is read', async (size, onPage) => {
    await w.alice.sendVoiceMessage('bob', new Uint8Array(size));
    const [media] = await w.store.list('media');
    media.data[20] ^= 1;
    await put(media, 'media');
    expect((await shown())[3]).toBe(onPage);
    expect(label(await inspectOne(w.core, 4))).toBe('failed: media-changed');
    await remove(media.id, 'media');
    expect((await shown())[3]).toBe('failed: media-missing');
  });
});
