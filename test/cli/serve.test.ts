import { afterAll, expect, test } from 'vitest';
import { startApp } from '../support/browser.ts';
import { countersign } from '../support/command.ts';

const app = await startApp();
afterAll(app.stop);

test('the app is served with a strict policy', async () => {
  const response = await fetch(app.url);
  expect(await response.text()).toContain('<title>Countersign</title>');
  expect(response.headers.get('content-security-policy')).toMatch(
    /^default-src 'none'.*frame-ancestors 'none'$/,
  );
  expect(response.headers.get('content-security-policy')).not.toContain('unsafe');
});

test.each(['..%2fpackage.json', '%2e%2e%2flib/index.js', '%', '%00'])(
  'the path %s finds nothing',
  async (path) => {
    expect((await fetch(app.url + path)).status).toBe(404);
  },
);

test('a port in use, a bad port and an unknown flag are each named', () => {
  expect(countersign('--port', new URL(app.url).port)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is in use'),
  });
  expect(countersign('--port', '\u001B[2J')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('“⟨U+001B⟩[2J”'),
  });
  expect(countersign('--colour')).toMatchObject({ status: 2, stderr: expect.stringContaining('--colour') });
});
