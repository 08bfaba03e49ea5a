import { expect, test } from 'vitest';
import { lookalikesAmong } from '../../../src/messages/lookalikes.ts';
import { borrowedFrom, needsMark } from '../../../src/ui/session/people/namesakes.ts';

const BOTH = { early: 'accepted', late: 'accepted' };

test.each([
  ['at first', {}, 'late', 'early late'],
  ['with the first confirmed', { verified: { early: 'early' } }, 'late', 'late'],
  ['with the newcomer confirmed', { verified: { late: 'late' } }, '', 'early'],
  ['with both confirmed', { verified: { early: 'early', late: 'late' } }, '', 'early late'],
  ['with an old key of the newcomer confirmed', { verified: { late: 'old' } }, 'late', 'early late'],
  ['with the newcomer blocked', { contacts: { ...BOTH, late: 'blocked' } }, '', 'late'],
  ['with a stranger who came first', { contacts: { ...BOTH, early: 'request' } }, 'early late', 'early late'],
  ['with a nickname for the first', { nicknames: { early: 'Dad' } }, 'late', 'late'],
  [
    'with a nickname that is a later one’s name',
    { nicknames: { early: 'Mum' } },
    'late mum',
    'early late mum',
  ],
])('two Bobs %s', (_, choices, warned, marked) => {
  const all = Object.entries({ me: 'Me', early: 'Bob', late: 'B\u043Eb', mum: 'Mum' }).map(
    ([id, name], order) => ({
      ...{ id, name, order },
      key: { fingerprint: id },
    }),
  );
  const me = { ...all[0], verified: {}, contacts: BOTH, ...choices };
  const users = { all, lookalikes: lookalikesAmong(all) };
  const those = (holds) =>
    all
      .filter(holds)
      .map(({ id }) => id)
      .join(' ');
  expect(those((user) => borrowedFrom(me, users, user).length > 0)).toBe(warned);
  expect(those((user) => needsMark(me, users, user))).toBe(marked);
});
