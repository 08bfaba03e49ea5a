import { expect, test } from 'vitest';
import { cleanUsername, nameKey } from '../../src/messages/username.ts';
import { quoted, visible } from '../../src/messages/visible.ts';

test.each([
  ['  Ada  ', 'Ada'],
  ['Zoe\u0308', 'Zoë'],
  ['علی\u200Cرضا', 'علی\u200Cرضا'],
  ['😀'.repeat(64), '😀'.repeat(64)],
  ['<b>__proto__</b>', '<b>__proto__</b>'],
])('the name %j is kept as %j', (typed, kept) => {
  expect(cleanUsername(typed)).toBe(kept);
});

test.each([
  '',
  '   ',
  '\u202E',
  'a\u202Eb',
  'a\u200Fb',
  'a\nb',
  'a\0',
  '\u200B',
  '\u3164',
  '\uD800',
  'x'.repeat(65),
])('the name %j is refused', (name) => {
  expect(() => cleanUsername(name)).toThrow(expect.objectContaining({ code: 'invalid-username' }));
});

test.each([
  ['MARK', 'mark'],
  ['STRASSE', 'Straße'],
  ['ΟΔΟΣ', 'οδοσ'],
])('%s and %s are one name', (a, b) => {
  expect(nameKey(a)).toBe(nameKey(b));
});

test('marks that reorder or hide text are written out', () => {
  expect(visible('invoice\u202Efdp.exe\n\u001B[2J')).toBe('invoice⟨U+202E⟩fdp.exe\n⟨U+001B⟩[2J');
  expect(quoted('x'.repeat(500))).toBe(`“${'x'.repeat(80)}…”`);
});
