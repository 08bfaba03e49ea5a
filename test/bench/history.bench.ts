import { writeFileSync } from 'node:fs';
import { afterAll, beforeAll, test } from 'vitest';
import * as a from '../support/actions.ts';
import { startApp } from '../support/browser.ts';
import { backupOf, longChat } from '../support/history.ts';
import { openProfile, prepareBackup, prepareRestore } from '../support/profile.ts';
import { speak } from '../support/speech.ts';
import { scratch } from '../support/tools.ts';
import { sendTimes, timeUntil, verifyRates, workbench } from './inPage.ts';
import { median, report } from './report.ts';

const LARGE = Number(process.env.MESSAGES ?? 100_000);
const SIZES = { small: 100, tenth: LARGE / 10, large: LARGE };

const { path } = scratch();
const profiles = {};
let app;
let users;

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** `prepare` does all but the last press, and gives the work to time. */
async function scaling(name, prepare) {
  const time = async (size) => timed(await prepare(profiles[size].page, size));
  const baseline = (await time('tenth')) / 1000;
  report(name, { baseline, value: (await time('large')) / 1000, unit: 's', atMost: 12 });
}

const restoring = async (page, size) => {
  await prepareRestore(page, path(`${size}.age`));
  return async () => {
    await a.button(page, 'Restore').click();
    await a.button(page, 'Done').click();
  };
};

/** Plays the voice note at the end of the open chat. */
async function play(page) {
  await page.evaluate(() => {
    const { play } = HTMLMediaElement.prototype;
    HTMLMediaElement.prototype.play = function () {
      return play.call((globalThis.audio = this));
    };
  });
  await a.button(page, 'Play').click();
  await page.waitForFunction(() => globalThis.audio?.currentTime > 0);
}

const played = (page) => page.evaluate(() => globalThis.audio.currentTime);

/** Scrolls and types in the open chat until the work ends. Reports the longest main-thread task, and any stall in playing. */
async function staysResponsive(name, page, work, { typing = true } = {}) {
  await page.evaluate(() => {
    globalThis.longest = 0;
    new PerformanceObserver((list) => {
      globalThis.longest = Math.max(globalThis.longest, ...list.getEntries().map(({ duration }) => duration));
    }).observe({ type: 'longtask' });
  });
  const start = { played: await played(page), time: performance.now() };
  let busy = true;
  const working = work().finally(() => (busy = false));
  for (let step = 0; busy; step++) {
    await page.mouse.move(800, 400);
    await page.mouse.wheel(0, step % 20 < 12 ? -300 : 300);
    if (typing) await page.keyboard.press(step % 2 ? 'Backspace' : 'a');
    await page.waitForTimeout(100);
  }
  await working;
  report(`audio played during ${name}`, {
    value: (await played(page)) - start.played,
    baseline: (performance.now() - start.time) / 1000,
    unit: 's',
  });
  report(`longest task over 50 ms during ${name}`, {
    value: await page.evaluate(() => globalThis.longest),
    unit: 'ms',
    atMost: 50,
  });
}

beforeAll(async () => {
  app = await startApp();
  const chat = await longChat(LARGE);
  users = chat.users;
  for (const [size, count] of Object.entries(SIZES)) {
    writeFileSync(path(`${size}.age`), await backupOf(chat, count));
    profiles[size] = await openProfile(path(size), app.url, 1_800_000);
  }
  await timed(await restoring(profiles.small.page, 'small'));
  await scaling('restore', restoring);
});

afterAll(async () => {
  for (const { context } of Object.values(profiles)) await context.close();
  app?.stop();
});

test('start and open the chat', async () => {
  const runs = { small: [], large: [] };
  for (const size of Object.keys(runs)) {
    await a.openChat(profiles[size].page, 'Bob');
    await timeUntil(profiles[size].page, 'article');
  }
  for (let round = 0; round < 9; round++) {
    for (const size of Object.keys(runs)) {
      const { context, page } = profiles[size];
      await page.reload();
      const time = await page.evaluate(() => globalThis.shown);
      const tools = await context.newCDPSession(page);
      await tools.send('HeapProfiler.collectGarbage');
      runs[size].push({ time, heap: (await tools.send('Runtime.getHeapUsage')).usedSize / 1e6 });
      await tools.detach();
    }
  }
  for (const [figure, unit] of [
    ['time', 'ms'],
    ['heap', 'MB'],
  ]) {
    const of = (size) => median(runs[size].map((run) => run[figure]));
    report(`open the chat, ${figure}`, { value: of('large'), baseline: of('small'), unit, atMost: 1.5 });
  }
});

test('add a voice note of some minutes', async () => {
  speak(path('speech.wav'), 40);
  for (const { page } of [profiles.tenth, profiles.large]) {
    await a.openChat(page, 'Bob');
    await a.upload(page, a.button(page, 'Attach file'), path('speech.wav'));
    await a.button(page, 'Send voice message').click();
    await a.button(a.log(page), 'Play').waitFor();
  }
});

test('audit', async () => {
  const { context, page } = profiles.large;
  const bench = await workbench(context, app.url);
  const { raw, openPgp } = await verifyRates(bench);
  await bench.close();
  await a.openMain(page, 'Settings');
  // Timed in the page, because a driver that waits for text takes a share of the cores.
  const time = await a.button(page, 'Check all messages').evaluate(
    async (button, outcome) => {
      const [section, start] = [button.closest('section'), performance.now()];
      button.click();
      while (!section.textContent.includes(outcome)) await new Promise((wake) => setTimeout(wake, 20));
      return performance.now() - start;
    },
    `All is intact: ${(LARGE + 1).toLocaleString('en')} signed`,
  );
  const value = (LARGE * 1000) / time;
  report('audit, against WebCrypto', { value, baseline: raw, unit: 'a second', atLeast: 0.5 });
  report('audit, against OpenPGP.js', { value, baseline: openPgp, unit: 'a second', atLeast: 3 });

  await a.button(page, 'Check all messages').click();
  await a.openChat(page, 'Bob');
  await play(page);
  await a.messageBox(page).focus();
  await staysResponsive('an audit', page, () => page.waitForTimeout(Math.min(time, 10_000)));
  await page.reload();
});

test('search', async () => {
  const { page } = profiles.large;
  await a.openChat(page, 'Bob');
  await play(page);
  const hit = (number) => page.locator('.hit', { hasText: `no${number}x` }).waitFor();
  await page.getByRole('searchbox', { name: 'Search' }).fill('no1x');
  await a.messageBox(page).focus();
  await staysResponsive('the first search', page, () => hit(1));
  const times = [];
  for (let round = 1; round <= 9; round++) {
    times.push(
      await page.getByRole('searchbox', { name: 'Search' }).evaluate(
        async (box, query) => {
          const start = performance.now();
          Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(box, query);
          box.dispatchEvent(new Event('input', { bubbles: true }));
          while (!document.querySelector('.hit')?.textContent.includes(query))
            await new Promise(requestAnimationFrame);
          return performance.now() - start;
        },
        `no${(round * LARGE) / 10}x`,
      ),
    );
  }
  report('search, once warm', { value: median(times), unit: 'ms', atMost: 100 });
  await page.reload();
});

test('export, verify and back up', async () => {
  const proofs = {};
  await scaling('export', async (page, size) => {
    await a.openChat(page, 'Bob');
    await play(page);
    await a.choose(page, 'Chat menu', 'Export proof or transcript');
    const save = async () => (proofs[size] = await a.downloadFrom(page, a.button(page, 'Save proof')));
    return () => staysResponsive(`the export of ${SIZES[size]}`, page, save, { typing: false });
  });
  await scaling('verify', async (page, size) => {
    await a.button(page, 'Close').click();
    await a.openMain(page, 'Verify a file');
    return async () => {
      await a.upload(page, a.button(page, 'Choose a file'), proofs[size].path);
      await page.getByRole('heading', { name: /^Intact/ }).waitFor();
    };
  });
  await scaling('back up', async (page) => {
    await prepareBackup(page);
    return () => a.downloadFrom(page, a.button(page, 'Save backup'));
  });
});

test('send', async () => {
  for (const size of ['small', 'large']) {
    const { context, page } = profiles[size];
    await page.goto('about:blank');
    const { value, baseline } = await sendTimes(await workbench(context, app.url), users[0].privateKey);
    report(`send after ${SIZES[size]} messages`, {
      value: median(value),
      baseline: median(baseline),
      unit: 'ms',
      atMost: 3,
    });
  }
});
