import unhomoglyph from 'unhomoglyph';
import { expect, test } from 'vitest';
import { lookalikesAmong } from '../../../src/messages/lookalikes.ts';
import { plainSkeleton } from '../../../src/messages/shapes.ts';

test.each([
  ['Mark', 'M\u0430rk', 1],
  ['Mark', 'm\u0430RK', 1],
  ['Mark', 'Ma\u200Drk', 1],
  ['Bill', 'BiII', 1],
  ['Mark', 'Marc', 0],
])('%s and %s give %i look-alike', (a, b, count) => {
  expect(lookalikesAmong([{ id: '1', name: a }])({ id: '2', name: b })).toHaveLength(count);
});

test('the short way agrees with Unicode’s table on every character that it takes', () => {
  const taken = Array.from({ length: 0x400 }, (_, code) => String.fromCharCode(code)).filter(
    (each) => plainSkeleton(each) !== undefined,
  );
  expect(taken).toHaveLength(100);
  expect(taken.map(plainSkeleton)).toEqual(taken.map((each) => unhomoglyph(each)));
});
