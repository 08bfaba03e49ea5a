import { beforeEach, expect, test } from 'vitest';
import { auditAll, auditShare } from '../../../src/core/reading/audit.ts';
import { world } from '../../support/world.ts';

let w;
let rows;
beforeEach(async () => {
  w = await world();
  for (const words of ['one', 'two', 'three']) await w.alice.sendTextMessage(words, 'bob');
  await w.bob.sendVoiceMessage('alice', Buffer.alloc(1_500_000, 'audio'));
  await w.carol.sendTextMessage('five', 'bob');
  rows = await w.store.list('entries');
});

const inShares = (count, watch) =>
  auditAll(w.core, { shares: () => count, check: (share) => auditShare(w.core, share, watch) });

test('an untouched history is intact, with progress up to its end, and the check can be cancelled', async () => {
  const steps = [];
  expect(await inShares(1, { onProgress: (done) => steps.push(done) })).toEqual({
    checked: 5,
    faultCount: 0,
    faults: [],
  });
  expect(steps).toEqual([0.2, 0.4, 0.6, 0.8, 1]);
  await expect(inShares(1, { signal: AbortSignal.abort() })).rejects.toThrow('abort');
});

const put = (row, changes) => ({ table: 'entries', put: { ...row, ...changes } });

test.each([
  [
    'another’s signature',
    () => put(rows[1], { signature: rows[0].signature }),
    2,
    'signature does not match',
  ],
  ['another’s body', () => put(rows[1], { body: rows[0].body }), 2, 'not what was signed'],
  ['a removed message', () => ({ table: 'entries', delete: rows[1].order }), 2, 'A message is missing'],
  ['a removed last message', () => ({ table: 'entries', delete: rows[3].order }), 4, 'A message is missing'],
  [
    'changed large media',
    () => ({ table: 'media', put: { id: rows[3].id, data: rows[0].body } }),
    4,
    'was changed',
  ],
  [
    'a row outside every chat',
    () => put(rows[4], { order: 99, id: 'f'.repeat(64), position: 0 }),
    undefined,
    'no chat: 1',
  ],
])('%s is found once, however the work is shared out', async (_, change, position, words) => {
  await w.store.write([change()]);
  for (const shares of [1, 2, 3, 5, 9]) {
    const { faults } = await inShares(shares);
    expect(faults.map(({ place, message }) => [place?.position, message])).toEqual([
      [position, expect.stringContaining(words)],
    ]);
  }
});

test.each([1, 2, 3, 5])('a hole that spans several of %i shares is one fault', async (shares) => {
  await w.store.write([1, 2].map((index) => ({ table: 'entries', delete: rows[index].order })));
  expect(await inShares(shares)).toMatchObject({
    checked: 3,
    faults: [{ place: { position: 2 }, message: '2 messages are missing.' }],
  });
});
