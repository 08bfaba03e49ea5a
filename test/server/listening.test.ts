import { beforeEach, expect, test } from 'vitest';
import { findEntry } from '../../src/core/stored/entries.ts';
import { erase } from '../../src/core/writing/erasing.ts';
import { removeUser } from '../../src/core/writing/removal.ts';
import { Listening } from '../../src/server/app/Listening.ts';
import { file, world } from '../support/world.ts';

const LONG_AGO = '2020-01-01T00:00:00.000Z';
let w, id, alice, bob;

const rows = async () => (await w.store.list('deliveries')).filter((row) => row.id.includes('/listened/'));

beforeEach(async () => {
  w = await world(['alice', 'bob']);
  id = await w.post('alice', 'bob', file('song.mp3', 'sound'));
  [alice, bob] = ['alice', 'bob'].map(
    (name) => new Listening(w.server, w.ids[name], w.chat('alice', 'bob'), id),
  );
});

test('a note is unheard for its receiver until they play it, whoever else does, and seeking is not playing', async () => {
  expect(await alice.isUnheard(LONG_AGO)).toBe(false);
  await alice.keep(900, true);
  await bob.keep(400, false);
  expect([await bob.isUnheard(LONG_AGO), await bob.position()]).toEqual([true, 400]);
  await bob.keep(500, true);
  await bob.keep(0, false);
  expect([await bob.isUnheard(LONG_AGO), await bob.position(), await alice.position()]).toEqual([
    false,
    0,
    900,
  ]);
});

test('a note from before anything was noted, or from the first release, is not unheard', async () => {
  expect(await bob.isUnheard(new Date(Date.now() + 1000).toISOString())).toBe(false);
  const { arrived: _, ...row } = await findEntry(w.store, id);
  await w.store.write([{ table: 'entries', put: row }]);
  expect(await bob.isUnheard(LONG_AGO)).toBe(false);
});

test('a note has one sealed row for each listener, which goes with the message and does not come back', async () => {
  for (const position of [1000, 2000]) for (const each of [alice, bob]) await each.keep(position, true);
  expect((await rows()).map(({ data }) => Buffer.from(data).includes('position'))).toEqual([false, false]);
  await erase(w.core, (await findEntry(w.store, id)).order);
  await bob.keep(3000, true);
  expect(await rows()).toEqual([]);
});

test('it goes with the user too', async () => {
  for (const each of [alice, bob]) await each.keep(1000, true);
  await removeUser(w.core, w.ids.bob);
  await bob.keep(2000, true);
  expect((await rows()).map((row) => row.id.split('/')[0])).toEqual([w.ids.alice]);
});
