import './honest/shortcuts.ts';
import { expect, test } from 'vitest';
import { runHistory } from './delivery/history.ts';
import { seedsOf } from './honest/seeds.ts';

test.each(seedsOf(5, [59, 147, 492, 549, 730, 878]))(
  'once the faults of history %i stop, all arrives, traffic dies down, and no mark was false',
  async (seed) => {
    await runHistory(seed);
  },
);

test.skipIf(process.env.SEEDS ?? process.env.HISTORIES)('a history replays exactly', async () => {
  const traceOf = async (seed) =>
    (await runHistory(seed)).map(({ time, from, to, size, ids }) => [time, from, to, size, ids]);
  const first = await traceOf(3);
  expect(first.length).toBeGreaterThan(30);
  expect(await traceOf(3)).toEqual(first);
});
