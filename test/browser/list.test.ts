import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { verifyProof } from '../../src/index.ts';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { useBrowser } from '../support/session.ts';

const session = useBrowser();

const NARROW = { width: 360, height: 640 };
const isIntact = async ({ path }) =>
  expect((await verifyProof(await readFile(path))).integrity).toBe('intact');

test('the list is tidied, searched and kept in time, and approvals are found, by mouse, keys and touch', async () => {
  const context = await session.newContext({ hasTouch: true });
  const page = await context.newPage();
  const cdp = await context.newCDPSession(page);
  await cdp.send('Emulation.setTimezoneOverride', { timezoneId: 'UTC' });
  await page.clock.install({ time: '2030-03-05T23:30:00Z' });
  await page.goto(session.url);
  const nav = page.getByRole('navigation', { name: 'Conversations' });
  const names = () => nav.locator('.conversation-name:visible').allTextContents();
  const item = (name) => page.getByRole('menuitem', { name, exact: true });
  const focused = () => page.evaluate(() => document.activeElement.textContent);
  const search = page.getByRole('searchbox', { name: 'Search' });

  await a.twoUsers(page);
  await a.button(page, 'Ask for approval').click();
  await a.say(page, 'Forty loaves by Friday');
  await a.switchTo(page, 'Alice');

  await page.getByRole('link', { name: 'Approvals' }).click();
  await page.getByRole('tab', { name: 'Waiting for me (1)' }).waitFor();
  await expectAccessible(page, 'approvals');
  await page
    .getByRole('tabpanel')
    .getByRole('link', { name: /Forty loaves/ })
    .click();
  await a.button(page, 'Approve').click();
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /approve/i })
    .click();
  await page.getByText('Request approved').waitFor();

  // Past midnight, and then in another zone.
  await a.log(page).getByRole('heading', { name: 'Today' }).waitFor();
  await page.clock.fastForward('40:00');
  await a.log(page).getByRole('heading', { name: 'Yesterday' }).waitFor();
  await cdp.send('Emulation.setTimezoneOverride', { timezoneId: 'Asia/Tokyo' });
  await page.clock.fastForward('00:11');
  await a.log(page).getByRole('heading', { name: 'Today' }).waitFor();
  for (const place of [a.log(page), nav])
    await expect.poll(() => place.locator('time').first().textContent()).toMatch(/^08:3/);

  await page.emulateMedia({ forcedColors: 'active' });
  const border = (name) => a.conversation(page, name).evaluate((row) => getComputedStyle(row).borderTopWidth);
  expect([await border('Bob'), await border('Note to self')]).toEqual(['2px', '0px']);
  await page.emulateMedia({ forcedColors: 'none' });

  await a.conversation(page, 'Note to self').click({ button: 'right' });
  await item('Pin').click();
  await expect.poll(names).toEqual(['Note to self', 'Bob']);
  await a.choose(page, 'Chat menu', 'Mark as unread');
  await a.button(page, 'Unread').click();
  await expect.poll(names).toEqual(['Bob']);
  await a.button(page, 'Groups').click();
  await page.getByText('No groups').waitFor();
  await a.button(page, 'Groups').click();

  await a.conversation(page, 'Bob').press('Shift+F10');
  await expect.poll(focused).toBe('Pin');
  await expectAccessible(page, 'a row’s menu');
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  await expect.poll(names).toEqual(['Note to self']);
  await expect.poll(focused).toContain('Archived (1)');

  await search.fill('o');
  await page.getByText('1 message').waitFor();
  await expectAccessible(page, 'search');
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowUp']) await page.keyboard.press(key);
  expect(await focused()).toMatch(/Bob\s*Archived/);
  await search.fill('loaves');
  await search.press('Enter');
  await page.getByRole('region', { name: 'Chat with Bob' }).waitFor();
  await a.button(page, 'Close search').click();
  await a.say(page, 'See you then');
  await expect.poll(names).toEqual(['Note to self', 'Bob']);
  expect(await nav.getByRole('img', { name: 'Marked as unread' }).count()).toBe(0);

  await page.setViewportSize(NARROW);
  await page.emulateMedia({ colorScheme: 'dark' });
  await a.button(page, 'Back').click();
  await page.getByRole('link', { name: 'Approvals' }).click();
  await page.getByRole('tab', { name: 'Settled (1)' }).click();
  await isIntact(await a.downloadFrom(page, a.button(page, 'Export proof')));
  await expectAccessible(page, 'approvals on a phone');
  await a.button(page, 'Back').click();

  await a.conversation(page, 'Bob').waitFor();
  const { x, y } = await a.conversation(page, 'Bob').boundingBox();
  await cdp.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x: x + 90, y: y + 20 }] });
  await item('Delete chat').waitFor();
  await cdp.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await item('Delete chat').tap();
  await page.getByText('2 messages and 1 signed answer').waitFor();
  await page.getByText('also the evidence of Bob').waitFor();
  await expectAccessible(page, 'deleting');
  await isIntact(await a.downloadFrom(page, a.button(page, 'Export proof first')));
  await a.button(page, 'Delete').click();
  await expect.poll(names).toEqual(['Note to self']);
  await search.fill('bob');
  await search.press('Enter');
  await a.say(page, 'Hello again');
  expect(await a.bubbleTexts(page)).toEqual(['Hello again']);
  await isIntact(await a.exportChat(page));
});
