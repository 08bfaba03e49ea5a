import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { verifyProof } from '../../src/index.ts';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { DESKTOP, PHONE } from '../support/browser.ts';
import { rowsOf } from '../support/database.ts';
import { useBrowser } from '../support/session.ts';
import { scratch, THOROUGH } from '../support/tools.ts';

const session = useBrowser();
const { path } = scratch();
const picture = readFileSync('docs/screenshot.png');
const attach = (page, files) => a.upload(page, a.button(page, 'Attach file'), files);

async function chatting(options) {
  const page = await session.open(options);
  await a.twoUsers(page);
  return page;
}

test.each([
  ...(THOROUGH ? [['desktop', { viewport: DESKTOP, colorScheme: 'light' }]] : []),
  ['phone', { viewport: PHONE, colorScheme: 'dark' }],
])('on a %s, a group approves a picture and proves it, with axe clean', async (_, options) => {
  const page = await chatting(options);
  const check = (screen) => expectAccessible(page, screen);
  await a.openMain(page, 'New group');
  await page.getByRole('textbox', { name: 'Group name' }).fill('Print run');
  await page.getByRole('checkbox', { name: 'Alice' }).check();
  await check('new group');
  await a.button(page, 'Create group').click();
  await page.getByRole('note').waitFor();

  await attach(page, { name: 'cover.png', mimeType: 'image/png', buffer: picture });
  await a.button(page, 'Remove cover.png').waitFor();
  await a.button(page, 'Ask for approval').click();
  await check('composer with a file and a request');
  await a.say(page, 'Print 500 of these?');
  await a.act(page, a.bubble(page, 'Print 500'), 'Edit');
  await a.say(page, 'Print 600 of these?');
  await a.button(page, 'Edited').click();
  await page.getByRole('list', { name: 'Versions' }).waitFor();
  await check('versions');
  await page.keyboard.press('Escape');

  await a.switchTo(page, 'Alice');
  await a.openChat(page, 'Print run');
  const request = a.bubble(page, 'Print 600');
  await a.button(request, 'View cover.png').click();
  await expect
    .poll(() => page.getByRole('img', { name: 'cover.png' }).evaluate((image) => image.naturalWidth))
    .toBe(picture.readUInt32BE(16));
  await check('viewer');
  await page.keyboard.press('Escape');
  await check('open request');
  await a.act(page, request, '👍', 'menuitemradio');
  await a.button(request, '👍 from Alice').waitFor();
  await a.button(request, 'Approve').click();
  await a.button(page.getByRole('dialog'), 'View cover.png').waitFor();
  await check('answering');
  await a.button(page.getByRole('dialog'), 'Approve').click();
  await request.getByText('You approved').waitFor();
  await a.act(page, request, 'Reply');
  await a.say(page, 'Looks good');
  await a.button(a.bubble(page, 'Looks good'), 'Message actions').click();
  await page.getByRole('menuitem', { name: 'Withdraw' }).waitFor();
  await check('answered request, reply and menu');
  await page.keyboard.press('Escape');

  const proof = await a.downloadFrom(page, a.button(request, 'Export proof'));
  const { integrity, findings } = await verifyProof(readFileSync(proof.path));
  expect([integrity, findings.find(({ code }) => code === 'answered').message]).toEqual([
    'intact',
    '“Alice” approved the version on line 2.',
  ]);
  await a.choose(page, 'Chat menu', 'Group members');
  await page.getByRole('heading', { name: '2 members' }).waitFor();
  await check('group');
  await page.goBack();
  await request.waitFor();

  await a.openMain(page, 'Verify a file');
  await a.upload(page, a.button(page, 'Choose a file'), proof.path);
  await page.getByText('Asks for approval · Edited further down').waitFor();
  await check('proof of a request');
  await a.openMain(page, 'Keyboard shortcuts');
  await page.getByRole('dialog').waitFor();
  await check('shortcuts');
  await page.keyboard.press('Escape');
  await page.getByRole('searchbox', { name: 'Search' }).fill('looks');
  await page.getByText('Filters').click();
  await page.getByRole('link', { name: /Looks good/ }).waitFor();
  await check('search');
});

test.runIf(THOROUGH)('a hit deep in a chat opens there, also as a link in a new tab', async () => {
  const page = await chatting();
  await a.sendMany(page, 'before', 70);
  await a.sendMany(page, '合同 Café', 1);
  await a.sendMany(page, 'after', 120);
  await a.bubble(page, 'after 120').waitFor();
  await page.keyboard.press('Control+k');
  await page.keyboard.type('cafe');
  await page.getByRole('region', { name: 'Search results' }).getByRole('link').click();
  const other = await page.context().newPage();
  await other.goto(page.url());
  for (const tab of [page, other]) {
    await expect
      .poll(async () => (await a.bubble(tab, '合同').boundingBox()).y)
      .toSatisfy((y) => y > 200 && y < 600);
  }
  await a.say(other, 'back at the end');
  expect(await a.bubble(other, 'after 120').count()).toBe(1);
});

test('Back retraces the app’s own steps and closes a dialog, and a link opens as the user it is for', async () => {
  const page = await chatting({ viewport: PHONE });
  await a.say(page, 'for the link');
  const link = page.url();
  await a.button(page, 'Back').click();
  await a.conversation(page, 'Alice').waitFor();
  await page.goForward();
  await a.choose(page, 'Chat menu', 'Export proof or transcript');
  await page.getByRole('dialog').waitFor();
  await page.goBack();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await a.switchTo(page, 'Alice');
  const other = await page.context().newPage();
  await other.goto(link);
  expect(await a.bubble(other, 'for the link').getAttribute('data-side')).toBe('own');
});

test('HTML and SVG never run, and a picture’s place is kept before it loads', async () => {
  const page = await chatting();
  const script = '<script>localStorage.ran = 1</script>';
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">${script}</svg>`;
  await page.evaluate(() => {
    const create = URL.createObjectURL;
    window.blobTypes = [];
    URL.createObjectURL = (blob) => (window.blobTypes.push(blob.type), create(blob));
  });
  const pane = page.getByRole('region', { name: 'Chat with Alice' });
  await a.drop(pane, 'page.html', script, 'text/html');
  await a.drop(pane, 'drawing.svg', svg, 'image/svg+xml');
  await a.drop(pane, 'disguised\u202Egnp.exe', svg, 'image/png');
  await a.drop(pane, 'real.png', picture, 'image/png');
  await a.button(page, 'Remove real.png').waitFor();
  await a.button(page, 'Send').click();
  const preview = a.button(page, 'View real.png');
  await preview.locator('img').waitFor();
  expect(await a.log(page).locator('img').count()).toBe(1);
  const names = [];
  for (const name of [/Download page/, /Download drawing/, /Download disguised⟨U\+202E⟩/])
    names.push((await a.downloadFrom(page, a.button(page, name))).name);
  expect(names).toEqual(['page.html', 'drawing.svg', 'disguised_gnp.exe']);
  expect(await page.evaluate(() => [localStorage.ran, [...new Set(window.blobTypes)].sort()])).toEqual([
    undefined,
    ['application/octet-stream', 'image/png'],
  ]);
  await preview.locator('img').evaluate((image) => (image.hidden = true));
  expect(await preview.evaluate((box) => [box.offsetWidth, box.offsetHeight])).toEqual([
    300,
    Math.round((300 * picture.readUInt32BE(20)) / picture.readUInt32BE(16)),
  ]);
});

test('a file past the limit is refused, one at the limit is sent, and sending can be cancelled', async () => {
  const page = await chatting();
  writeFileSync(path('over.bin'), Buffer.alloc(100_000_001));
  writeFileSync(path('limit.bin'), Buffer.alloc(100_000_000));
  await attach(page, [path('over.bin'), path('limit.bin')]);
  await page.getByRole('alert').filter({ hasText: '” is larger than the limit of 100 MB' }).waitFor();
  await a.button(page, 'Remove limit.bin').waitFor();
  await a.messageBox(page).fill('a caption');
  // Another tab's write holds the send up for as long as the test needs.
  await page.evaluate(
    () =>
      void navigator.locks.request(
        'countersign/write',
        () => new Promise((release) => (window.release = release)),
      ),
  );
  await a.button(page, 'Send').click();
  await page.getByRole('progressbar', { name: 'Sending limit.bin' }).waitFor();
  await a.button(page, 'Cancel').click();
  await page.evaluate(() => window.release());
  await expect.poll(() => a.messageBox(page).inputValue()).toBe('a caption');
  expect(await rowsOf(page, 'entries')).toEqual([]);
  await a.say(page, 'a caption');
  await a.openMain(page, 'Settings');
  expect(await page.getByRole('region', { name: 'Storage' }).textContent()).toMatch(/\d{3} MB used/);
});

test('a notification is raised only when asked for, in the background, and not for a muted chat', async () => {
  const page = await chatting({ permissions: ['notifications'], serviceWorkers: 'allow' });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const other = await page.context().newPage();
  await other.goto(page.url());
  await a.switchTo(other, 'Alice');
  // A headless page always believes that it is in front.
  await page.evaluate(() => (document.hasFocus = () => false));
  // Chromium can lose a notification if the list is read while it is being shown, so the test waits for that.
  await page.evaluate(() => {
    const show = ServiceWorkerRegistration.prototype.showNotification;
    ServiceWorkerRegistration.prototype.showNotification = async function (...args) {
      await show.apply(this, args);
      globalThis.raised = true;
    };
  });
  const shown = () =>
    page.evaluate(async () =>
      (await (await navigator.serviceWorker.ready).getNotifications()).map(
        ({ title, body }) => `${title}: ${body}`,
      ),
    );

  await a.openMain(page, 'Settings');
  await a.say(other, 'not asked for');
  await expect.poll(() => page.title()).toBe('(1) Countersign');
  expect(await shown()).toEqual([]);
  await page.getByRole('checkbox', { name: /Notify me/ }).check();
  await a.say(other, 'wanted');
  await expect.poll(() => page.evaluate(() => globalThis.raised)).toBe(true);
  await expect.poll(shown).toEqual(['Alice: wanted']);
  await a.openChat(page, 'Alice');
  await a.choose(page, 'Chat menu', 'Mute');
  await a.openChat(page, 'Note to self');
  await a.say(other, 'muted');
  await a.conversation(page, 'Alice').getByText('muted', { exact: true }).waitFor();
  expect(await shown()).toEqual(['Alice: wanted']);
});
