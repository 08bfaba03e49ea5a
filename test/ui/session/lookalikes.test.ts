import { expect, test } from 'vitest';
import { lookalikesAmong } from '../../../src/messages/lookalikes.ts';

test.each([
  ['Mark', 'M\u0430rk', 1],
  ['Mark', 'm\u0430RK', 1],
  ['Mark', 'Ma\u200Drk', 1],
  ['Bill', 'BiII', 1],
  ['Mark', 'Marc', 0],
])('%s and %s give %i look-alike', (a, b, count) => {
  expect(lookalikesAmong([{ id: '1', name: a }])({ id: '2', name: b })).toHaveLength(count);
});
