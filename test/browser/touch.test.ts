import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { PHONE } from '../support/browser.ts';
import { useBrowser } from '../support/session.ts';

const session = useBrowser();

/** Two seconds of silence. */
const WAV = Buffer.concat([
  Buffer.from(
    '52494646a43e000057415645666d74201000000001000100401f0000401f00000100080064617461803e0000',
    'hex',
  ),
  Buffer.alloc(16_000, 128),
]);

/** A real finger, as the browser gets it from a screen. */
async function fingerOn(page) {
  const cdp = await page.context().newCDPSession(page);
  const send = (type, ...touchPoints) => cdp.send('Input.dispatchTouchEvent', { type, touchPoints });
  return async function touch(target, { dx = 0, dy = 0, until = async () => {} }) {
    await target.hover({ trial: true });
    const box = await target.boundingBox();
    const [x, y] = [box.x + 20, box.y + box.height / 2];
    await send('touchStart', { x, y });
    for (let step = 1; (dx || dy) && step <= 4; step++)
      await send('touchMove', { x: x + (dx * step) / 4, y: y + (dy * step) / 4 });
    await until();
    await send('touchEnd');
  };
}

// One page for all of it, because a chat takes longer to make than to try.
test('a chat on a phone: gestures, Back, the keyboard, selecting and jumping to a date', async () => {
  const page = await session.open({ viewport: PHONE, hasTouch: true, isMobile: true });
  const touch = await fingerOn(page);
  await page.clock.setSystemTime('2030-03-01T12:00');
  await a.twoUsers(page);
  await a.sendMany(page, 'old', 8);
  await a.bubble(page, 'old 8').waitFor();
  await page.clock.setSystemTime('2030-03-09T12:00');
  await a.sendMany(page, 'new', 50);
  const message = (text) => a.bubble(page, new RegExp(`^${text}$`));
  const newest = message('new 50');
  await newest.waitFor();
  const chat = page.url();
  const [menu, dialog] = [page.getByRole('menu'), page.getByRole('dialog')];
  const bar = page.getByRole('group', { name: 'Selected messages' });
  const tick = (text) => page.getByRole('checkbox', { name: new RegExp(`: ${text}$`) });
  const layers = (count) => page.waitForFunction((count) => (history.state.layers ?? 0) === count, count);
  const selected = (count) => bar.getByText(`${count} selected`).waitFor();
  const replying = page.locator('.composer').getByText(/^new \d+$/);
  async function backCloses(what, count) {
    await layers(count);
    await page.goBack();
    await what.waitFor({ state: 'hidden' });
    expect(page.url()).toBe(chat);
  }

  // Only a swipe that goes far enough, the way that one reads, replies.
  await touch(message('new 47'), { dx: -90 });
  await touch(message('new 47'), { dx: 35 });
  await touch(message('new 47'), { dx: 70, dy: -90 });
  await page.evaluate(() => (document.dir = 'rtl'));
  await touch(message('new 47'), { dx: 90 });
  await page.evaluate(() => (document.dir = 'ltr'));
  expect(await replying.count()).toBe(0);
  await touch(message('new 48'), { dx: 90 });
  await expect.poll(() => replying.textContent()).toBe('new 48');

  // A keyboard that resizes the page, and then one that covers it, as Safari's does.
  async function expectAbove(edge) {
    const bottomOf = (what) => what.boundingBox().then(({ y, height }) => y + height);
    await expect.poll(() => bottomOf(page.locator('.composer'))).toBeCloseTo(edge, 0);
    const { y } = await page.locator('.composer').boundingBox();
    await expect.poll(() => bottomOf(newest)).toSatisfy((bottom) => bottom <= y && bottom > y - 30);
  }
  const cover = (height) =>
    page.evaluate((value) => {
      Object.defineProperty(visualViewport, 'height', { value, configurable: true });
      visualViewport.dispatchEvent(new Event('resize'));
    }, height);
  await page.setViewportSize({ ...PHONE, height: 400 });
  await expectAbove(400);
  await page.setViewportSize(PHONE);
  await expectAbove(PHONE.height);
  await cover(380);
  await expectAbove(380);
  await cover(PHONE.height);
  await expectAbove(PHONE.height);
  await page.keyboard.press('Escape');

  // The menu outlasts the finger, and Back closes one thing at a time.
  const hold = (target) => touch(target, { until: () => menu.waitFor() });
  await hold(newest);
  await expectAccessible(page, 'message menu');
  expect(await menu.isVisible()).toBe(true);
  await backCloses(menu, 1);
  await hold(newest);
  await menu.getByRole('menuitem', { name: 'Select' }).tap();
  await tick('new 48').tap();
  await selected(2);
  await expectAccessible(page, 'selection');
  await a.button(bar, 'Export').tap();
  const transcript = await a.downloadFrom(page, a.button(dialog, 'Save transcript'));
  expect(readFileSync(transcript.path, 'utf8').match(/(new|old) \d+/g)).toEqual(['new 48', 'new 50']);
  await backCloses(dialog, 2);
  await selected(2);

  // A selection outlasts its rows, and Shift takes in rows that were never drawn.
  await tick('new 48').focus();
  await page.keyboard.press('Home');
  await tick('old 2').click({ modifiers: ['Shift'] });
  await selected(56);
  await page.keyboard.press('Space');
  await selected(55);
  await backCloses(bar, 1);

  // From the chat's menu, and from a day's label.
  async function jumpTo(day, text) {
    await dialog.getByLabel('Date', { exact: true }).fill(day);
    await a.button(dialog, 'Jump').tap();
    await expect
      .poll(() => page.evaluate(() => document.activeElement.querySelector('.bubble-text')?.textContent))
      .toBe(text);
    await expect.poll(async () => (await message(text).boundingBox()).y).toSatisfy((y) => y > 60 && y < 640);
  }
  await a.choose(page, 'Chat menu', 'Jump to a date');
  await dialog.getByLabel('Date', { exact: true }).fill('2030-03-05');
  await dialog.getByText('This leads to 9 Mar 2030').waitFor();
  await expectAccessible(page, 'jump to a date');
  await jumpTo('2030-03-05', 'new 1');
  await a.button(a.log(page), 'Today').tap();
  await jumpTo('2030-03-01', 'old 1');

  // Leaving from two layers deep, or reloading with one open, leaves no entry behind.
  await hold(message('old 2'));
  await menu.getByRole('menuitem', { name: 'Select' }).tap();
  await a.button(bar, 'Forward with proof').tap();
  await dialog.getByLabel('Forward to').selectOption({ index: 1 });
  await layers(2);
  await a.button(dialog, 'Forward').tap();
  await page.locator('.forward').waitFor();
  await page.waitForURL((url) => url.href !== chat && url.hash.includes('?as='));
  await layers(0);
  await page.goBack();
  expect(page.url()).toBe(chat);
  await newest.waitFor();

  // A finger on a waveform seeks.
  await a.upload(page, a.button(page, 'Attach file'), { name: 'a.wav', mimeType: 'audio/wav', buffer: WAV });
  await a.button(page, 'Send voice message').tap();
  const waveform = a.log(page).getByRole('slider');
  await touch(waveform, { dx: 90 });
  await expect.poll(async () => Number(await waveform.inputValue())).toBeGreaterThan(0);
  expect(await a.button(page.locator('.composer'), /Cancel/).count()).toBe(0);

  await a.button(page, 'Chat menu').tap();
  await layers(1);
  await page.reload();
  await layers(0);
  await page.goBack();
  await a.conversation(page, 'Alice').waitFor();
});
