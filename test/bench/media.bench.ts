import { copyFileSync, readFileSync, statSync } from 'node:fs';
import { afterAll, beforeAll, test } from 'vitest';
import * as a from '../support/actions.ts';
import { startApp } from '../support/browser.ts';
import { openProfile, prepareBackup, prepareRestore } from '../support/profile.ts';
import { scratch } from '../support/tools.ts';
import { workbench } from './inPage.ts';
import { report } from './report.ts';

/** Recordings of 99 MB. Fifteen make a backup of 1.98 GB. */
const COUNTS = { baseline: 3, value: Number(process.env.RECORDINGS ?? 15) };

const { path } = scratch();
let app;

async function inBrowser(profile, work) {
  const { context, page } = await openProfile(path(profile), app.url, 1_800_000);
  try {
    return await work(page, context);
  } finally {
    await context.close();
  }
}

/** The most that a page's process, workers included, has held in memory, in MB. Linux keeps that figure. */
async function peakMemory(context) {
  const session = await context.browser().newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const peakOf = ({ id }) => /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1] / 1000;
  return Math.max(...processInfo.filter(({ type }) => type === 'renderer').map(peakOf));
}

/** Does the work with few recordings and with many, each in a browser that has just started. */
async function compare(name, work, profileOf = (size) => size) {
  const peaks = {};
  for (const size of Object.keys(COUNTS)) {
    peaks[size] = await inBrowser(profileOf(size), async (page, context) => {
      await work(page, size);
      return peakMemory(context);
    });
  }
  report(`${name} ${COUNTS.value} recordings, peak memory`, { ...peaks, unit: 'MB' });
}

async function keep(download, name) {
  copyFileSync((await download).path, path(name));
  report(`size of ${name}`, { value: statSync(path(name)).size / 1e6, unit: 'MB' });
}

beforeAll(async () => {
  app = await startApp();
  for (const [size, count] of Object.entries(COUNTS)) {
    await inBrowser(size, async (page, context) => {
      await page.goto('about:blank');
      await (
        await workbench(context, app.url)
      ).evaluate(async (count) => {
        const { Server, openIndexedDbStore } = globalThis.countersign;
        const server = new Server(await openIndexedDbStore());
        const alice = await server.createUser('Alice');
        await server.createUser('Bob');
        for (let number = 1; number <= count; number++) {
          if (!(await alice.sendVoiceMessage('Bob', new Uint8Array(99_000_000).fill(number))))
            throw new Error('Refused');
        }
      }, count);
    });
  }
});

afterAll(() => app?.stop());

test('export and verify', async () => {
  await compare('export', async (page, size) => {
    await a.openChat(page, 'Bob');
    await keep(a.exportChat(page), `${size}.zip`);
  });
  await compare('verify', async (page, size) => {
    await a.openMain(page, 'Verify a file');
    await a.upload(page, a.button(page, 'Choose a file'), path(`${size}.zip`));
    await page.getByRole('heading', { name: /^Intact/ }).waitFor();
  });
});

test('back up and restore', async () => {
  await compare('back up', async (page, size) => {
    await prepareBackup(page);
    await keep(a.downloadFrom(page, a.button(page, 'Save backup')), `${size}.age`);
  });
  const restore = async (page, size) => {
    await prepareRestore(page, path(`${size}.age`));
    await a.button(page, 'Restore').click();
    await a.button(page, 'Done').click();
  };
  await compare('restore', restore, (size) => `restored-${size}`);
});
