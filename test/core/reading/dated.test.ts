import { expect, test, vi } from 'vitest';
import { findDay } from '../../../src/core/reading/dated.ts';
import { about, text, world } from '../../support/world.ts';

test('a day is found through the index, though claimed times are out of order, and only in what the viewer may see', async () => {
  const w = await world(['alice', 'bob']);
  const at = (time) => ({ time: Date.parse(`2020-03-${time}:00Z`) });
  const find = async (day, view = w.view('alice', 'bob')) =>
    (await findDay(w.core, view, `2020-03-${day}T00:00:00.000Z`, `2020-03-${day}T24`))?.position;
  expect(await find('10')).toBeUndefined();
  const ids = [];
  for (const time of ['20T12:00', '10T15:00', '10T09:00', '05T12:00'])
    ids.push(await w.post('bob', 'alice', { ...text(time), ...at(time) }));
  for (let count = 0; count < 55; count++)
    await w.post('alice', 'bob', { ...about(ids[0], 'reaction', { emoji: '👍' }), ...at('15T12:00') });

  expect(await Promise.all(['01', '05', '07', '10', '15', '25'].map((day) => find(day)))).toEqual([
    4, 4, 3, 2, 1, 1,
  ]);
  expect(await find('20', { ...w.view('alice', 'bob'), spans: [{ first: 3, last: 99 }] })).toBe(3);
  const list = vi.spyOn(w.store, 'list');
  await find('05');
  expect(list.mock.calls).toEqual([['entries', expect.objectContaining({ index: 'chat', limit: 50 })]]);
});
