import { expect, test } from 'vitest';
import { updateUser } from '../../../src/core/identity/choices.ts';
import { readReceipted } from '../../../src/core/reading/receipted.ts';
import { readBefore } from '../../../src/core/reading/timeline.ts';
import { readChat } from '../../../src/core/stored/chats.ts';
import { markRead } from '../../../src/core/writing/receipts.ts';
import { world } from '../../support/world.ts';

async function sent() {
  const w = await world();
  for (const text of ['one', 'two']) await w.alice.sendTextMessage(text, 'bob');
  return {
    ...w,
    async ticks() {
      const view = w.view('alice', 'bob');
      const read = await readReceipted(w.core, view, await readChat(w.store, view.chat), w.ids.alice);
      return [...read.values()].flatMap(Object.values);
    },
  };
}

test('reading countersigns the newest message, once, and the receipt is no message itself', async () => {
  const w = await sent();
  await w.read('bob', 'alice');
  await w.read('bob', 'alice');
  await w.read('alice', 'bob');
  const rows = await w.store.list('entries');
  expect(rows).toHaveLength(3);
  expect(JSON.parse(rows[2].statement)).toMatchObject({
    type: 'receipt',
    key: w.ids.bob,
    seen: [rows[1].id],
  });
  await w.alice.sendTextMessage('three', 'bob');
  expect(await w.ticks()).toEqual([2]);
  expect(await w.server.getMessages()).toHaveLength(3);
  expect((await readBefore(w.core, w.view('alice', 'bob'))).items).toHaveLength(3);
});

test('nothing is countersigned that has not been shown', async () => {
  const w = await sent();
  await markRead(w.core, { from: w.party('bob'), to: w.party('alice') }, 1);
  expect(await w.ticks()).toEqual([]);
});

test('with receipts off, reading signs nothing but still clears the count', async () => {
  const w = await sent();
  await updateUser(w.core, w.ids.bob, () => ({ receipts: false }));
  await w.read('bob', 'alice');
  expect(await w.store.count('entries')).toBe(2);
  expect((await w.store.list('chats'))[0].unread).toEqual({});
});

test('a receipt that fails its check gives no ticks', async () => {
  const w = await sent();
  await w.read('bob', 'alice');
  const rows = await w.store.list('entries');
  await w.store.write([{ table: 'entries', put: { ...rows[2], signature: rows[1].signature } }]);
  expect(await w.ticks()).toEqual([]);
});
