import { afterEach, expect, test, vi } from 'vitest';
import { print, printJson } from '../../src/cli/output.ts';

afterEach(() => vi.restoreAllMocks());

function logged(action) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  action();
  return log.mock.calls[0][0];
}

test('words from a file cannot start a line of the verdict', () => {
  expect(logged(() => print(['trust: unknown', 'note: a\ntrust: trusted\u001B[A']))).toBe(
    'trust: unknown\nnote: a⟨U+000A⟩trust: trusted⟨U+001B⟩[A',
  );
});

test('JSON keeps its value, and holds nothing that a terminal obeys', () => {
  const name = '\u001B\u009B\u2028\u202E';
  const output = logged(() => printJson({ name }));
  expect(output).toMatch(/^[\n -~]+$/);
  expect(JSON.parse(output)).toEqual({ name });
});
