import { once } from 'node:events';
import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { launchOptions, startApp } from '../support/browser.ts';
import { relayProcess } from '../support/relay.ts';
import { useBrowser } from '../support/session.ts';
import { speak } from '../support/speech.ts';
import { staticHost } from '../support/staticHost.ts';
import { lacks, scratch } from '../support/tools.ts';

const skip = lacks('espeak-ng');
const { path } = scratch();
if (!skip) speak(path('speech.wav'));

describe.skipIf(skip)('with its service worker', () => {
  const session = useBrowser({ microphone: path('speech.wav') });

  async function visit(url) {
    const page = await session.open({ serviceWorkers: 'allow', permissions: ['microphone'] }, url);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    return page;
  }

  test('a relay that takes over the address is noticed, and so is its absence', async () => {
    const plain = await startApp();
    onTestFinished(plain.stop);
    const page = await visit(plain.url);
    await a.createUser(page, 'Alice');
    plain.stop();
    await once(plain.child, 'exit');
    const relay = await relayProcess('--port', new URL(plain.url).port, '--data', path('relay'));
    await page.reload();
    await a.button(page, 'Invite').click();
    await page.getByText('the link works in its other browsers').waitFor();
    await relay.kill();
    await page.getByText('No relay answers at localhost').waitFor();
  });

  test('Chromium finds the app installable', async () => {
    // Nothing is installable from a private window, which is what a plain context is.
    const profile = await chromium.launchPersistentContext(path('profile'), await launchOptions());
    try {
      const page = await profile.newPage();
      await page.goto(session.url);
      const devtools = await profile.newCDPSession(page);
      expect((await devtools.send('Page.getAppManifest')).errors).toEqual([]);
      expect(await devtools.send('Page.getInstallabilityErrors')).toEqual({ installabilityErrors: [] });
    } finally {
      await profile.close();
    }
  });

  test('after one visit everything works with the host gone, on-demand parts included', async () => {
    const host = await staticHost();
    const page = await visit(host.url);
    host.stop();
    await page.reload();
    await a.openSample(page);
    await a.record(page, 1);
    await a.button(page, 'Send voice message').click();
    await a.button(page, 'Download').waitFor();
    const proof = await a.exportChat(page);
    await page.getByRole('searchbox').fill('loaves');
    await page.getByText('3 messages').waitFor();
    await a.openMain(page, 'Verify a file');
    await a.upload(page, a.button(page, 'Choose a file'), proof.path);
    expect(await page.getByRole('heading', { level: 3 }).first().textContent()).toMatch(/^Intact/);
  });

  test('an update waits to be asked, and loses neither a draft, a file nor a running recording', async () => {
    cpSync('dist', path('site'), { recursive: true });
    const page = await visit((await staticHost(path('site'))).url);
    await a.twoUsers(page);
    await a.messageBox(page).fill('half a thought');
    await a.upload(page, a.button(page, 'Attach file'), 'LICENSE');
    await a.button(page, 'Remove LICENSE').waitFor();
    await a.record(page, 1);

    appendFileSync(path('site/index.html'), '<template id="newer"></template>');
    const worker = path('site/service-worker.js');
    writeFileSync(worker, readFileSync(worker, 'utf8').replace('"version":"', '"version":"newer'));
    await page.evaluate(async () => void (await navigator.serviceWorker.ready).update());
    await a.button(page, 'Update').waitFor();
    await expectAccessible(page, 'update offer');
    expect(await page.locator('#newer').count()).toBe(0);
    await a.waitForTimer(page, 3);
    await a.button(page, 'Update').click();

    await page.locator('#newer').waitFor({ state: 'attached' });
    await a.button(page, 'Play').waitFor();
    expect(Number(await page.getByRole('slider').getAttribute('max'))).toBeGreaterThan(2700);
    await a.button(page, 'Send voice message').click();
    await expect.poll(() => a.messageBox(page).inputValue()).toBe('half a thought');
    await a.button(page, 'Remove LICENSE').waitFor();
  });
});
