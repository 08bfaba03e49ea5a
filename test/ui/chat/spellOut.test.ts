import { expect, test } from 'vitest';
import { spellOut } from '../../../src/ui/chat/answering/spellOut.ts';

const spelled = (text) =>
  spellOut(text)
    .map((piece) => (piece.note ? `[${piece.text}]` : piece.text))
    .join('');

test.each([
  ['pay \u202E001', 'pay [⟨U+202E⟩]001'],
  ['1\u200D0\u00AD0\u3164', '1[⟨U+200D⟩]0[⟨U+00AD⟩]0[⟨U+3164⟩]'],
  ['ok\u{E0041}\u0008\r', 'ok[⟨U+E0041⟩][⟨U+0008⟩][⟨U+000D⟩]'],
  [`a${'\u200B'.repeat(500)}b`, 'a[⟨U+200B × 500⟩]b'],
  [`a${'\n'.repeat(301)}b`, 'a[300 blank lines]b'],
  [`a${'\r\n\u2800\u00A0'.repeat(9)}b`, 'a[8 blank lines]b'],
  [`a${'\u3000'.repeat(900)}b`, 'a[⟨900 spaces⟩]b'],
  [`a${'\u0301'.repeat(50)}`, `a${'\u0301'.repeat(5)}[⟨U+0301 × 45⟩]`],
])('what hides in text number %# is written out', (text, expected) => {
  expect(spelled(text)).toBe(expected);
});

test.each(['one\r\n\r\n\ttwo\n\n\nthree', '👩‍👩‍👧 ❤️ 1️⃣', 'می\u200Cخواهم', 'Tiếng Việt', '⟨U+202E⟩'])(
  'the ordinary text %j gets no note',
  (text) => expect(spellOut(text)).toEqual([{ text }]),
);
