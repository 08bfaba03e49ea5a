import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { startApp } from '../support/browser.ts';
import { killAfter, seeded } from '../support/crash.ts';
import { rowsOf } from '../support/database.ts';
import { backupOf, longChat } from '../support/history.ts';
import { openProfile, prepareRestore } from '../support/profile.ts';
import { linesOf, unpack } from '../support/proofs.ts';
import { scratch } from '../support/tools.ts';

const KILLS = Number(process.env.KILLS ?? 4);
const SEED = Number(process.env.SEED ?? 1);
const HISTORY = 200;
const BURST = 10;

const { path } = scratch();
let app;
let context;
let page;

beforeAll(async () => {
  app = await startApp();
  writeFileSync(path('backup.age'), await backupOf(await longChat(HISTORY)));
});
afterEach(() => context?.close());
afterAll(() => app?.stop());

async function open(profile) {
  ({ context, page } = await openProfile(path(profile), app.url));
  await page.locator('main').waitFor();
}

const press = (name) => a.button(page, name).dispatchEvent('click');
const dialogClosed = () => page.getByRole('dialog').waitFor({ state: 'detached' });

async function restore() {
  await prepareRestore(page, path('backup.age'));
  await press('Restore');
  await a.button(page, 'Done').click();
}

async function openAsAlice(screen) {
  await a.switchTo(page, 'Alice');
  await (screen === 'Settings' ? a.openMain(page, screen) : a.openChat(page, screen));
}

async function expectIntact(atLeast) {
  await a.openMain(page, 'Settings');
  await a.button(page, 'Check all messages').click();
  const outcome = await page.getByText(/All is intact|problems? among/).textContent();
  expect(outcome).toContain('All is intact');
  expect(Number(outcome.replace(/\D/g, ''))).toBeGreaterThanOrEqual(atLeast);
}

// Each piece of work has the same steps. `prepare` does all but the last press, which is `start`, and
// `finished` waits for the end. `check` runs in the reopened browser, and says what the kill left.

function sends() {
  const shown = new Set();
  let prefix;
  return {
    async prepare(round) {
      prefix = `round ${round} message`;
      await openAsAlice('Bob');
      await page.exposeFunction(`shown${round}`, (texts) => texts.forEach((text) => shown.add(text)));
      await a.log(page).evaluate((log, report) => {
        const sent = () => log.querySelectorAll('article:has([aria-label=Verified]) .bubble-text');
        new MutationObserver(() => globalThis[report]([...sent()].map((text) => text.textContent))).observe(
          log,
          { childList: true, subtree: true },
        );
      }, `shown${round}`);
    },
    start: () => a.sendMany(page, prefix, BURST),
    finished: () => expect.poll(() => shown, { interval: 5 }).toContain(`${prefix} ${BURST}`),
    async check() {
      await openAsAlice('Bob');
      const proof = await unpack(readFileSync((await a.exportChat(page)).path));
      const stored = linesOf(proof['bodies.jsonl']).flatMap((body) => JSON.parse(body).text ?? []);
      expect([...shown].filter((text) => !stored.includes(text))).toEqual([]);
      const burst = stored.filter((text) => text.startsWith(prefix));
      expect(burst).toEqual(burst.map((_, index) => `${prefix} ${index + 1}`));
      await expectIntact(stored.length);
      return { 0: 'before', [BURST]: 'after' }[burst.length] ?? 'between';
    },
  };
}

function restoring() {
  return {
    fresh: true,
    prepare: () => prepareRestore(page, path('backup.age')),
    start: () => press('Restore'),
    finished: () => a.button(page, 'Done').waitFor(),
    async check() {
      const counts = [(await rowsOf(page, 'users')).length, (await rowsOf(page, 'entries')).length];
      const committed = counts[0] > 0;
      expect(counts).toEqual(committed ? [2, HISTORY] : [0, 0]);
      if (!committed) await restore();
      await expectIntact(HISTORY);
      return committed ? 'after' : 'before';
    },
  };
}

function rotation() {
  const keyCount = async () => (await rowsOf(page, 'users')).flatMap(({ publicKeys }) => publicKeys).length;
  let before;
  return {
    async prepare() {
      before = await keyCount();
      await openAsAlice('Settings');
      await a.button(page, 'Replace key').click();
    },
    start: () => press('Replace'),
    finished: dialogClosed,
    async check(round) {
      const added = (await keyCount()) - before;
      expect([0, 1]).toContain(added);
      await openAsAlice('Bob');
      await a.say(page, `signed after kill ${round}`);
      await expectIntact(HISTORY + round);
      return added ? 'after' : 'before';
    },
  };
}

function passphraseChange() {
  let current;
  let next;
  async function unlocks(passphrase) {
    await page.getByLabel('Passphrase', { exact: true }).fill(passphrase);
    await a.button(page, 'Unlock').click();
    await page.locator('.shell').or(page.getByText('The passphrase is wrong.')).waitFor();
    return page.locator('.shell').isVisible();
  }
  return {
    async prepare(round) {
      if (round === 0) await a.setPassphrase(page, (current = 'the first passphrase'));
      next = `passphrase ${round}`;
      await a.openMain(page, 'Settings');
      await a.button(page, 'Change passphrase').click();
      await page.getByLabel('Current passphrase').fill(current);
      await a.fillNewPassphrase(page, next);
    },
    start: () => press('Save'),
    finished: () => dialogClosed().then(() => (current = next)),
    async check() {
      const committed = await unlocks(next);
      if (committed) current = next;
      else expect(await page.reload().then(() => unlocks(current))).toBe(true);
      await expectIntact(HISTORY);
      return committed ? 'after' : 'before';
    },
  };
}

const WORK = [
  ['sends', sends],
  ['a restore', restoring],
  ['a key rotation', rotation],
  ['a passphrase change', passphraseChange],
].map(([name, make], index, all) => ({ name, make, index, kills: Math.ceil((KILLS - index) / all.length) }));

// Windows has no process groups to signal.
describe.skipIf(process.platform === 'win32')('nothing is lost or damaged when the browser is killed', () => {
  for (const { name, make, index, kills } of WORK.filter(({ kills }) => kills > 0)) {
    test(`during ${name}`, { timeout: 60_000 * (kills + 1) }, async () => {
      const random = seeded(SEED * WORK.length + index);
      const work = make();
      let profile = name;
      await open(profile);
      if (!work.fresh) await restore();

      // One undisturbed run shows how long the work takes here, so that kills fall on both sides of its commit.
      await work.prepare(0);
      await work.start();
      const started = performance.now();
      await work.finished();
      const span = 1.3 * (performance.now() - started);

      const landed = {};
      for (let round = 1; round <= kills; round++) {
        if (work.fresh) await context.close().then(() => open((profile = `${name} ${round}`)));
        await work.prepare(round);
        await killAfter(context, work.start, random() * span);
        await open(profile);
        const side = await work.check(round);
        landed[side] = (landed[side] ?? 0) + 1;
      }
      if (process.env.KILLS)
        console.log(`Kills within ${Math.round(span)} ms of ${name}, by commit:`, landed);
    });
  }
});
