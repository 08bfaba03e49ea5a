import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { useBrowser } from '../support/session.ts';
import { staticHost } from '../support/staticHost.ts';

// A name that is not localhost, yet leads to loopback: to the browser, a page on the local network.
const session = useBrowser({ args: ['--host-resolver-rules=MAP lan.test 127.0.0.1', '--no-proxy-server'] });

const weightOf = (urls) =>
  [...new Set(urls)]
    .filter((url) => url.endsWith('.js'))
    .reduce((sum, url) => sum + gzipSync(readFileSync(`dist${new URL(url).pathname}`)).length, 0);

test('the JavaScript loaded before the first screen is at most 105 kB gzipped', async () => {
  const page = await (await session.newContext()).newPage();
  // Noted at that very moment, because the code for chats follows it.
  await page.addInitScript(() => {
    new MutationObserver(() => {
      if (document.querySelector('input'))
        globalThis.loaded ??= performance.getEntriesByType('resource').map(({ name }) => name);
    }).observe(document, { childList: true, subtree: true });
  });
  await page.goto(session.url);
  await a.button(page, 'Create user').waitFor();
  const loaded = await page.evaluate(() => globalThis.loaded);
  const total = weightOf(loaded);
  console.log(`First-load JavaScript: ${(total / 1000).toFixed(1)} kB gzipped`);
  expect(total).toBeLessThanOrEqual(105_000);
  expect(loaded.join()).toContain('/start-');
});

test('an open chat needs at most 170 kB, and loads what signs at the first key', async () => {
  const page = await session.open();
  await a.twoUsers(page);
  await a.say(page, 'See https://example.org');
  await page.reload();
  await a.bubble(page, 'See').waitFor();
  await page.waitForLoadState('networkidle');
  const loaded = () => page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  const reading = weightOf(await loaded());
  await page.keyboard.press('a');
  await expect.poll(async () => (await loaded()).join()).toContain('/signing-');
  console.log(
    `Open chat: ${reading / 1000} kB gzipped, and ${weightOf(await loaded()) / 1000} kB once it can sign`,
  );
  expect(reading).toBeLessThanOrEqual(170_000);
});

test('the app works on a plain static host, under any path', async () => {
  const page = await session.open({}, (await staticHost()).url);
  await a.openSample(page);
  await a.button(page, 'Verified').last().click();
  expect(await page.getByRole('dialog').textContent()).toContain('and unchanged');
});

test('even there, the page runs no injected script and cannot connect out', async () => {
  const { url } = await staticHost();
  const page = await session.browser.newPage();
  await page.goto(url);
  const result = await page.evaluate(
    async (elsewhere) => {
      document.body.append(
        Object.assign(document.createElement('script'), { textContent: 'window.injected = true' }),
      );
      const fetched = await fetch(elsewhere, { mode: 'no-cors' }).then(
        () => true,
        () => false,
      );
      return { injected: window.injected ?? false, fetched };
    },
    (await staticHost()).url,
  );
  expect(result).toEqual({ injected: false, fetched: false });
});

test('over plain HTTP on a network address, the page explains the need for HTTPS', async () => {
  const page = await session.open({}, (await staticHost()).url.replace('127.0.0.1', 'lan.test'));
  await page.getByRole('heading', { name: 'Countersign needs HTTPS' }).waitFor();
  await expectAccessible(page, 'insecure page');
});

test('a database from a newer version is explained, and left as it is', async () => {
  const page = await session.open({}, `${session.url}manifest.json`);
  const versions = () =>
    page.evaluate(async () => (await indexedDB.databases()).map(({ version }) => version));
  await page.evaluate(
    () => new Promise((resolve) => (indexedDB.open('countersign', 99).onsuccess = () => resolve())),
  );
  await page.goto(session.url);
  await page.getByText('saved by a newer Countersign').waitFor();
  expect(await a.button(page, 'Create user').count()).toBe(0);
  expect(await versions()).toEqual([99]);
});
