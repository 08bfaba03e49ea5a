import { mkdirSync, writeFileSync } from 'node:fs';
import { test } from 'vitest';
import { useBrowser } from '../support/session.ts';
import { staticHost } from '../support/staticHost.ts';
import { scratch } from '../support/tools.ts';
import { bundle, timeUntil } from './inPage.ts';
import { median, report } from './report.ts';

const session = useBrowser();
const { path } = scratch();

const BARE = `
  import { createElement } from 'react';
  import { createRoot } from 'react-dom/client';
  createRoot(document.getElementById('root')).render(createElement('input'));`;

test('cold start', async () => {
  mkdirSync(path('bare'));
  writeFileSync(
    path('bare/index.html'),
    '<!doctype html><script type="module" src="main.js"></script><div id="root"></div>',
  );
  writeFileSync(path('bare/main.js'), await bundle(BARE));
  const hosts = { value: await staticHost(), baseline: await staticHost(path('bare')) };
  const times = { value: [], baseline: [] };
  for (let round = 0; round < 41; round++) {
    for (const [name, { url }] of Object.entries(hosts)) {
      const context = await session.newContext({}, url);
      await timeUntil(context, 'input');
      const page = await context.newPage();
      await page.goto(url);
      times[name].push(await page.evaluate(() => globalThis.shown));
      await context.close();
    }
  }
  report('cold start', {
    value: median(times.value),
    baseline: median(times.baseline),
    unit: 'ms',
    atMost: 1.6,
  });
});
