import { expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { PHONE } from '../support/browser.ts';
import { expectUnbrokenChains } from '../support/chains.ts';
import { behindItsBack, rowsOf } from '../support/database.ts';
import { useBrowser } from '../support/session.ts';

const session = useBrowser();

async function chatting(options) {
  const page = await session.open(options);
  await a.twoUsers(page);
  return page;
}

test('two users talk, and messages, user and draft are there after a reload', async () => {
  const page = await chatting();
  await a.say(page, 'Hello Alice');
  await a.switchTo(page, 'Alice');
  await a.conversation(page, 'Bob').getByText('1 unread').waitFor();
  await a.openChat(page, 'Bob');
  await a.conversation(page, 'Bob').getByText('1 unread').waitFor({ state: 'detached' });
  await a.say(page, 'Hello Bob');
  await a.messageBox(page).fill('unfinished');
  await expect
    .poll(() => rowsOf(page, 'drafts').then((rows) => Object.keys(rows[0]?.data ?? {}).length))
    .toBe(28 + '{"text":"unfinished"}'.length);
  await page.reload();
  await expect.poll(() => a.bubbleTexts(page)).toEqual(['Hello Alice', 'Hello Bob']);
  await expect.poll(() => a.messageBox(page).inputValue()).toBe('unfinished');
  expect(await a.button(page, 'Verified').count()).toBe(2);
  expect(await a.button(page, /Switch user/).textContent()).toContain('Alice');
});

test('side by side shows both ends live', async () => {
  const page = await chatting();
  await a.button(page, 'Side by side').click();
  const [bob, alice] = ['Bob', 'Alice'].map((name) => page.getByRole('region', { name: `${name}’s side` }));
  await a.say(bob, 'ping');
  await a.say(alice, 'pong');
  for (const side of [bob, alice]) await expect.poll(() => a.bubbleTexts(side)).toEqual(['ping', 'pong']);
  expect(await a.bubble(bob, 'ping').getAttribute('data-side')).toBe('own');
  expect(await a.bubble(alice, 'ping').getAttribute('data-side')).toBe('other');
});

test('two tabs that send at once update each other and keep one chain', async () => {
  const page = await chatting();
  const other = await page.context().newPage();
  await other.goto(page.url());
  await a.messageBox(other).waitFor();
  await Promise.all([a.sendMany(page, 'left', 25), a.sendMany(other, 'right', 25)]);
  await expect.poll(async () => (await rowsOf(page, 'entries')).length).toBe(50);
  expect(expectUnbrokenChains(await rowsOf(page, 'entries'))).toEqual([50]);
  await expect.poll(() => rowsOf(page, 'drafts')).toEqual([]);
  await a.say(other, 'from the other tab');
  await a.bubble(page, 'from the other tab').waitFor();
  await a.createUser(other, 'Carol');
  await a.conversation(page, 'Carol').waitFor();
});

test('a long chat is virtual and paged, and what is being read does not move', async () => {
  const page = await chatting();
  await a.sendMany(page, 'number', 160);
  await a.bubble(page, 'number 160').waitFor();
  await page.reload();
  await a.bubble(page, 'number 160').waitFor();
  expect(await a.bubbles(page).count()).toBeLessThan(50);

  // Scroll up in steps. At each, the row in view must move by exactly that step, whatever loads above it.
  const { drift, pagesLoaded } = await a.log(page).evaluate(async (log) => {
    const settle = () => new Promise((resolve) => setTimeout(resolve, 250));
    const result = { drift: 0, pagesLoaded: 0 };
    await settle();
    while (log.scrollTop > 400) {
      const row = [...log.querySelectorAll('article')].find((each) => each.getBoundingClientRect().top > 100);
      const [top, height] = [row.getBoundingClientRect().top, log.scrollHeight];
      log.scrollTop -= 400;
      await settle();
      const moved = log.querySelector(`[data-row="${row.dataset.row}"]`).getBoundingClientRect().top - top;
      result.drift = Math.max(result.drift, Math.abs(moved - 400));
      if (log.scrollHeight > height + 300) result.pagesLoaded++;
    }
    return result;
  });
  expect(pagesLoaded).toBeGreaterThanOrEqual(2);
  expect(drift).toBeLessThan(2);

  const other = await page.context().newPage();
  await other.goto(page.url());
  await a.switchTo(other, 'Alice');
  const before = await a.log(page).evaluate((log) => log.scrollTop);
  await a.say(other, 'news');
  await page.locator('.jump').getByText('1 unread').waitFor();
  expect(await a.log(page).evaluate((log) => log.scrollTop)).toBe(before);
  await a.button(page, 'Jump to latest').click();
  await a.button(page, 'Jump to latest').waitFor({ state: 'detached' });
  await expect.poll(async () => (await a.bubble(page, 'news').boundingBox()).y).toBeLessThan(800);
});

test('a chat opens at its first unread message, however far back, and is read only at its end', async () => {
  const page = await chatting();
  await a.sendMany(page, 'number', 130);
  await a.bubble(page, 'number 130').waitFor();
  await a.switchTo(page, 'Alice');
  await page.locator('.jump').getByText('130 unread').waitFor();
  expect(await page.getByRole('heading', { name: 'Unread messages' }).boundingBox()).toMatchObject({
    y: expect.toSatisfy((y) => y > 60 && y < 400),
  });
  expect(await rowsOf(page, 'entries')).toHaveLength(130);
  await a.button(page, 'Jump to latest').click();
  await a.bubble(page, 'number 130').waitFor();
  await a.conversation(page, 'Bob').getByText('unread').waitFor({ state: 'detached' });
});

test('on a phone, focus follows to the pane that opens and back to the list', async () => {
  const page = await chatting({ viewport: PHONE, isMobile: true, hasTouch: true });
  const focused = () => page.evaluate(() => document.activeElement.className);
  await expect.poll(focused).toBe('pane');
  await a.button(page, 'Back').click();
  await expect.poll(focused).toBe('sidebar-list');
});

test('a part that cannot be fetched says so, and the chat goes on', async () => {
  const page = await chatting();
  await a.say(page, 'before');
  await page.context().setOffline(true);
  await a.button(page, 'Verified').click();
  expect(await page.getByRole('alert').textContent()).toContain('could not be loaded');
  await page.keyboard.press('Escape');
  await a.say(page, 'after');
});

test('the clock set back to yesterday gives a day break, and the new message still comes last', async () => {
  const page = await chatting();
  await a.say(page, 'first');
  await page.clock.setFixedTime(new Date('2020-03-01T12:00:00'));
  await a.say(page, 'second');
  expect(await a.bubbleTexts(page)).toEqual(['first', 'second']);
  expect(await a.log(page).getByRole('heading').count()).toBe(2);
});

test('right-to-left text is laid out from the right, and its controls stay put', async () => {
  const page = await chatting();
  await a.say(page, 'hello, see you at 5');
  await a.say(page, 'سلام, see you at 5');
  const rtl = a.bubble(page, 'سلام');
  expect(await rtl.locator('p').evaluate((text) => getComputedStyle(text).direction)).toBe('rtl');
  const badgeLeft = async (bubble) => Math.round((await a.button(bubble, 'Verified').boundingBox()).x);
  expect(await badgeLeft(rtl)).toBe(await badgeLeft(a.bubble(page, 'hello')));
});

test('the keyboard alone makes users, sends, and opens details', async () => {
  const page = await session.open();
  const focused = () =>
    page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  async function tabTo(name, key = 'Tab') {
    for (let presses = 0; presses < 12 && !name.test(await focused()); presses++)
      await page.keyboard.press(key);
    expect(await focused()).toMatch(name);
  }
  const enter = async (text = '') => page.keyboard.type(`${text}\n`);

  await a.button(page, 'Create user').waitFor();
  await enter('Alice');
  await a.button(page, 'Add user').waitFor();
  await tabTo(/^Add user$/);
  await enter();
  await enter('Bob');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await a.conversation(page, 'Alice').waitFor();
  await tabTo(/^Alice/);
  await enter();
  await expect.poll(focused).toBe('Message');
  await enter('one');
  await enter('two');
  await a.bubble(page, 'two').waitFor();
  await tabTo(/^You, /, 'Shift+Tab');
  await page.keyboard.press('ArrowUp');
  await expect.poll(() => page.evaluate(() => document.activeElement.textContent)).toMatch(/^one/);
  await tabTo(/^Verified$/);
  await enter();
  await page.getByRole('dialog').getByText('text: one').waitFor();
  await page.keyboard.press('Escape');
  await expect.poll(focused).toBe('Verified');
  await tabTo(/Switch user$/, 'Shift+Tab');
  await enter();
  await expect.poll(focused).toMatch(/^Alice/);
  await enter();
  await page.getByRole('region', { name: 'Chat with Bob' }).waitFor();
});

test('rows changed or removed in IndexedDB show as failed or missing, and the rest opens', async () => {
  const page = await chatting();
  for (const text of ['one', 'two', 'three', 'four']) await a.say(page, text);
  await behindItsBack(page, 'entries', (table, rows) => {
    rows[1].body[20] ^= 1;
    table.put(rows[1]);
    table.delete(rows[2].order);
  });
  await page.reload();
  await expect
    .poll(() => a.bubbleTexts(page))
    .toEqual(['one', expect.stringContaining('failed its check'), 'four']);
  await a.log(page).getByText('1 message missing.').waitFor();
  await a.button(page, 'Check failed').click();
  await page.getByRole('heading', { name: 'This message is not as it was signed' }).waitFor();
  await page.keyboard.press('Escape');
  await a.say(page, 'five');
});

test('on a full disk the send fails visibly, the draft stays, and earlier data is whole', async () => {
  const page = await chatting();
  const devtools = await page.context().newCDPSession(page);
  const setQuota = (quotaSize) =>
    devtools.send('Storage.overrideQuotaForOrigin', { origin: new URL(session.url).origin, quotaSize });
  await a.say(page, 'earlier');
  await setQuota(1);
  // Chromium goes on for a while with the room that it last measured.
  await expect
    .poll(
      () =>
        behindItsBack(page, 'settings', (table) => table.put({ id: 'probe' })).then(
          () => 'room',
          () => 'full',
        ),
      { timeout: 60_000, interval: 500 },
    )
    .toBe('full');
  await a.messageBox(page).fill('does not fit');
  await a.button(page, 'Send').click();
  await page
    .getByRole('alert')
    .filter({ hasText: /Not sent.*storage is full/ })
    .waitFor();
  expect(await a.messageBox(page).inputValue()).toBe('does not fit');
  await a.openChat(page, 'Note to self');
  await a.openChat(page, 'Alice');
  await expect.poll(() => a.messageBox(page).inputValue()).toBe('does not fit');
  await setQuota(undefined);
  await a.button(page, 'Send').click();
  await expect.poll(() => a.bubbleTexts(page)).toEqual(['earlier', 'does not fit']);
});

test('persistence is requested, and evicted data is noticed', async () => {
  const context = await session.newContext();
  await context.addInitScript(() => {
    if (!isSecureContext) return;
    const persist = navigator.storage.persist.bind(navigator.storage);
    navigator.storage.persist = () => ((window.askedToPersist = true), persist());
  });
  const page = await context.newPage();
  await page.goto(session.url);
  await a.createUser(page, 'Alice');
  expect(await page.evaluate(() => window.askedToPersist)).toBe(true);
  const devtools = await context.newCDPSession(page);
  await devtools.send('Storage.clearDataForOrigin', {
    origin: new URL(session.url).origin,
    storageTypes: 'indexeddb',
  });
  await page.reload();
  await page.getByRole('alert').filter({ hasText: 'has deleted the users and messages' }).waitFor();
});
