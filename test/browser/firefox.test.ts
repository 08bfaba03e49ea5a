import { readFileSync, writeFileSync } from 'node:fs';
import puppeteer from 'puppeteer-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { onPath } from '../../scripts/tools.js';
import * as a from '../support/actions.ts';
import { DESKTOP } from '../support/browser.ts';
import { useBrowser } from '../support/session.ts';
import { speak } from '../support/speech.ts';
import { lacks, scratch } from '../support/tools.ts';

const skip = lacks('firefox-esr', 'espeak-ng');
const { path } = scratch();
if (!skip) speak(path('speech.wav'));

const PREFERENCES = {
  'media.navigator.streams.fake': true,
  'media.navigator.permission.disabled': true,
  // A machine without a sound card has no audio clock, and this lets Firefox keep time by itself.
  'media.cubeb.force_mock_context': true,
};

describe.skipIf(skip)('Firefox', () => {
  const session = useBrowser({ microphone: path('speech.wav') });

  async function openFirefox() {
    const browser = await puppeteer.launch({
      browser: 'firefox',
      executablePath: onPath('firefox-esr'),
      extraPrefsFirefox: PREFERENCES,
      defaultViewport: DESKTOP,
    });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(session.url);
    const labelled = (name) => page.locator(`[aria-label="${name}"]`);
    const showing = (selector, text) => page.locator(`${selector}::-p-text(${text})`);
    return { page, labelled, showing };
  }

  test('runs a journey with a voice note, and each browser plays a note that the other recorded', async () => {
    const chromium = await session.open({ permissions: ['microphone'] });
    await a.twoUsers(chromium);
    await a.record(chromium, 3);
    await a.button(chromium, 'Send voice message').click();
    await a.button(chromium, 'Download').waitFor();
    writeFileSync(path('chromium.zip'), readFileSync((await a.exportChat(chromium)).path));

    const { page, labelled, showing } = await openFirefox();
    await showing('button', 'Try a sample conversation').click();
    await showing('p', 'Booked.').wait();
    await page.type('textarea', 'From Firefox\n');
    await showing('p', 'From Firefox').wait();
    await labelled('Record voice message').click();
    await page.waitForFunction(() => /0:0[3-9]/.test(document.querySelector('[role=timer]')?.textContent));
    await labelled('Send voice message').click();
    await labelled('Download').wait();
    await page.reload();
    await labelled('Download').wait();
    expect(await page.$$('[aria-label="Check failed"]')).toHaveLength(0);

    await page.evaluate(() => {
      const create = URL.createObjectURL;
      URL.createObjectURL = (blob) => ((window.saved = blob), create(blob));
      HTMLAnchorElement.prototype.click = () => {};
    });
    await labelled('Chat menu').click();
    await showing('button', 'Export proof or transcript').click();
    await showing('button', 'Save proof').click();
    await page.waitForFunction(() => window.saved);
    const proof = await page.evaluate(async () =>
      new Uint8Array(await window.saved.arrayBuffer()).toBase64(),
    );

    await a.openMain(chromium, 'Verify a file');
    await a.drop(chromium.locator('.drop-zone'), 'firefox.zip', Buffer.from(proof, 'base64'));
    await chromium.getByRole('heading', { name: /^Intact/ }).waitFor();
    expect(Number(await chromium.getByRole('slider').getAttribute('max'))).toBeGreaterThan(2500);
    await a.button(chromium, 'Play').click();
    await expect
      .poll(async () => Number(await chromium.getByRole('slider').inputValue()), { interval: 100 })
      .toBeGreaterThan(1000);

    await page.evaluate(() => (location.hash = '#/verify'));
    await (await page.waitForSelector('.drop-zone input')).uploadFile(path('chromium.zip'));
    await showing('h3', 'Intact').wait();
    await labelled('Play').click();
    await page.waitForFunction(() => Number(document.querySelector('input[type=range]').value) > 1000);
  });
});
