import fc from 'fast-check';
import { expect, test } from 'vitest';
import { spellOut } from '../../src/ui/answering/spellOut.ts';
import { safeFileName } from '../../src/ui/controls/download.ts';
import { splitName } from '../../src/ui/controls/splitName.ts';
import { isProgram } from '../../src/ui/files/isProgram.ts';
import { shortName, shownName } from '../../src/ui/files/shownName.ts';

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

test.each([
  [`report.pdf${' '.repeat(200)}.exe`, 'report.pdf.exe', true],
  [`report.pdf${'\u2800'.repeat(200)}x.SCR`, 'report.pdf x.SCR', true],
  ['setup.bat. . \u200B.', 'setup.bat', true],
  ['photo\u202Egnp.js', 'photo⟨U+202E⟩gnp.js', true],
  ['.exe', 'file.exe', true],
  [`${'a'.repeat(240)}.exe.pdf`, `${'a'.repeat(50)}….pdf`, false],
  ['exe', 'exe', false],
])('file name number %# keeps its real ending', (name, shown, program) => {
  expect([shortName(name), isProgram(name)]).toEqual([shown, program]);
});

test('a file is saved with the ending that is shown, under a name that fits on a disk', () => {
  const parts = fc.constantFrom(
    '.',
    ' ',
    '.exe',
    '.pdf',
    'a',
    '\u202E',
    '\u200B',
    ':',
    '\n',
    '合'.repeat(52),
  );
  fc.assert(
    fc.property(fc.array(parts, { maxLength: 12 }), (pieces) => {
      const name = pieces.join('');
      const saved = safeFileName(name);
      if (shownName(name).ending) expect(splitName(saved).ending).toBe(shownName(name).ending);
      expect(isProgram(saved)).toBe(isProgram(name));
      expect(Buffer.byteLength(saved)).toBeLessThan(255);
    }),
    { numRuns: 3000, examples: [[[`${'a'.repeat(156)}.exe and more`]]] },
  );
});
