import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { PHONE } from '../support/browser.ts';
import { useBrowser } from '../support/session.ts';
import { staticHost } from '../support/staticHost.ts';

const session = useBrowser();

const cell = (page, name) => page.getByRole('gridcell', { name, exact: true });
const active = (page) => page.getByRole('gridcell', { selected: true });

test('emoji are written at the caret and given as reactions, offline and under any path', async () => {
  const host = await staticHost();
  const page = await session.open({ serviceWorkers: 'allow', viewport: PHONE }, host.url);
  await a.createUser(page, 'Alice');
  await a.openChat(page, 'Note to self');
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  host.stop();
  const box = a.messageBox(page);
  await box.fill('ab');
  await box.press('ArrowLeft');
  expect(
    await page.evaluate(() => performance.getEntries().filter(({ name }) => /emoji/i.test(name))),
  ).toEqual([]);

  await a.button(page, 'Insert emoji').click();
  await cell(page, 'Grinning face').waitFor();
  await expectAccessible(page, 'emoji picker');
  await page.getByRole('combobox', { name: 'Skin tone' }).selectOption('medium');
  await page.getByRole('searchbox', { name: 'Search emoji' }).fill('no such thing');
  await page.getByText('No emoji found').waitFor();
  await expectAccessible(page, 'no emoji found');
  await page.getByRole('searchbox', { name: 'Search emoji' }).fill('thumbs up');
  await active(page).and(cell(page, 'Thumbs up')).waitFor();
  await page.keyboard.press('Enter');
  await page.keyboard.type('!');
  expect(await box.inputValue()).toBe('a👍🏽!b');
  await page.keyboard.press('Enter');

  await a.act(page, a.bubble(page, 'a👍🏽!b'), 'More emoji');
  await cell(page, 'Thumbs up, medium skin tone').waitFor();
  // A cell under the pointer would be where the arrow keys start.
  await page.mouse.move(0, 0);
  await active(page).waitFor({ state: 'detached' });
  await page.keyboard.press('ArrowDown');
  await active(page).waitFor();
  await page.keyboard.press('Enter');
  await a.button(page, '👍🏽 from Alice').waitFor();

  // A passphrase guards nothing in Web Storage.
  expect(await page.evaluate(() => localStorage['countersign.emoji'])).toBe('👍🏽');
  await a.setPassphrase(page, 'correct horse');
  await a.openChat(page, 'Note to self');
  await a.button(page, 'Insert emoji').click();
  await cell(page, 'Grinning face').click();
  expect(await box.inputValue()).toBe('😀');
  expect(await page.evaluate(() => localStorage['countersign.emoji'])).toBeUndefined();
  expect(readFileSync('dist/licenses.md', 'utf8')).toMatch(/## emojibase-data[^#]*UNICODE LICENSE/);
});

test('a member is picked from a list, and the mention is marked and notifies through a mute', async () => {
  const page = await session.open({ permissions: ['notifications'] });
  for (const name of ['Ann', 'Ann Lee', 'Bob']) await a.createUser(page, name);
  await a.openMain(page, 'New group');
  await page.getByRole('textbox', { name: 'Group name' }).fill('Team');
  for (const member of await page.getByRole('dialog').getByRole('checkbox').all()) await member.check();
  await a.button(page, 'Create group').click();
  const box = a.messageBox(page.getByRole('region', { name: 'Chat with Team' }));
  await box.waitFor();

  const lee = await page.context().newPage();
  await lee.addInitScript(() => {
    localStorage['countersign.notifications'] = 'on';
    // A headless page always believes that it is in front.
    document.hasFocus = () => false;
    globalThis.raised = [];
    globalThis.Notification = class {
      static permission = 'granted';
      constructor(title, { body }) {
        globalThis.raised.push(`${title}: ${body}`);
      }
    };
  });
  await lee.goto(session.url);
  await a.switchTo(lee, 'Ann Lee');
  await a.openChat(lee, 'Team');
  await a.choose(lee, 'Chat menu', 'Mute');
  await a.openChat(lee, 'Note to self');
  const mark = a.conversation(lee, 'Team').getByRole('img', { name: 'Mentions you' });

  await box.pressSequentially('@a');
  await page.getByRole('listbox', { name: 'Members' }).waitFor();
  await expectAccessible(page, 'members to mention');
  await box.press('Escape');
  expect([await page.getByRole('listbox').count(), await box.inputValue()]).toEqual([0, '@a']);
  await box.fill('');
  await box.pressSequentially('@');
  await page.getByRole('option', { name: 'Ann', exact: true }).click();
  await page.keyboard.press('Enter');
  await a.conversation(lee, 'Team').getByText('@Ann').waitFor();
  expect(await mark.count()).toBe(0);

  await box.pressSequentially('so @an');
  await page.getByRole('listbox', { name: 'Members' }).waitFor();
  await box.press('ArrowDown');
  const steered = await box.getAttribute('aria-activedescendant');
  expect(await page.locator(`[id="${steered}"]`).textContent()).toBe('Ann Lee');
  await box.press('Enter');
  await page.keyboard.type('look');
  await page.keyboard.press('Enter');
  await mark.waitFor();
  await expect
    .poll(() => lee.evaluate(() => globalThis.raised))
    .toEqual(['Team: Bob mentioned you: so @Ann Lee look']);
  await a.openChat(lee, 'Team');
  await a.bubble(lee, 'look').waitFor();
  expect(await a.log(lee).locator('mark').allTextContents()).toEqual(['@Ann Lee']);
  await mark.waitFor({ state: 'detached' });
});

test('Appearance holds in every tab and before the app has loaded, and says what Enter does', async () => {
  const page = await session.open({ colorScheme: 'light' });
  await a.createUser(page, 'Alice');
  const looks = (tab) =>
    tab.evaluate(() => ({
      paper: getComputedStyle(document.body).backgroundColor,
      size: Math.round(parseFloat(getComputedStyle(document.body).fontSize)),
      bar: [...document.querySelectorAll('[name=theme-color]')].find(({ media }) => matchMedia(media).matches)
        .content,
    }));
  const dark = { paper: 'rgb(19, 24, 22)', bar: '#131816', size: 20 };
  const light = { paper: 'rgb(247, 245, 239)', bar: '#f7f5ef', size: 20 };

  await a.openMain(page, 'Settings');
  await page.getByLabel('Theme').selectOption('Dark');
  await page.getByLabel('Text size').selectOption('Largest');
  expect(await looks(page)).toEqual(dark);
  const bare = await page.context().newPage();
  await bare.route('**/start-*.js', (route) => route.abort());
  await bare.goto(session.url);
  expect(await looks(bare)).toEqual(dark);
  expect(await bare.locator('head script[src*=appearance]:not([type], [defer], [async])').count()).toBe(1);
  await bare.emulateMedia({ colorScheme: 'dark' });
  await page.getByLabel('Theme').selectOption('Light');
  await expect.poll(() => looks(bare)).toEqual(light);
  await page.getByLabel('Theme').selectOption('Same as the system');
  await expect.poll(() => looks(bare)).toEqual(dark);
  expect(await looks(page)).toEqual(light);

  await page.getByRole('checkbox', { name: 'Enter sends' }).uncheck();
  await a.openChat(page, 'Note to self');
  const box = a.messageBox(page);
  await box.pressSequentially('a\nb');
  await box.dispatchEvent('keydown', { key: 'Enter', ctrlKey: true, isComposing: true });
  expect(await box.inputValue()).toBe('a\nb');
  await box.press('Control+Enter');
  await expect.poll(() => a.bubbleTexts(page)).toEqual(['a\nb']);
});
