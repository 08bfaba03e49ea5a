import fc from 'fast-check';
import { expect, test } from 'vitest';
import { safeFileName } from '../../../src/ui/kit/browser/download.ts';
import { isProgram } from '../../../src/ui/kit/format/isProgram.ts';
import { shortName, shownName } from '../../../src/ui/kit/format/shownName.ts';
import { splitName } from '../../../src/ui/kit/format/splitName.ts';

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

test('a file name cannot leave its folder or disguise its extension', () => {
  expect(safeFileName('../a\\b\u202Efdp.exe. ')).toBe('_a_b_fdp.exe');
  expect(safeFileName('..')).toBe('file');
});
