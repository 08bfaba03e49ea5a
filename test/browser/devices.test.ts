import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { PHONE } from '../support/browser.ts';
import { linkDevice, pasteLink, showCode, typeCode } from '../support/linking.ts';
import { blank, program, soon } from '../support/programs.ts';
import { relayProcess } from '../support/relay.ts';
import { useBrowser } from '../support/session.ts';
import { scratch, THOROUGH } from '../support/tools.ts';

const { path } = scratch();
const session = useBrowser({ args: ['--use-fake-device-for-media-stream'] });

const startRelay = () => relayProcess('--port', '0', '--data', path(crypto.randomUUID()));
const alerted = (page, hasText) => page.getByRole('alert').filter({ hasText }).waitFor();
const marked = (page, text, name) => a.bubble(page, text).getByRole('img', { name, exact: true }).waitFor();
const devices = (page) => page.getByRole('region', { name: 'Devices' }).getByRole('listitem');
const arrival = (page) => page.getByRole('progressbar', { name: 'History' });

const shareOf = (page) => arrival(page).evaluate(({ value }) => value);

async function inviteLink(page) {
  await a.button(page, 'Invite').click();
  const link = await page.getByRole('textbox', { name: 'Invite link' }).inputValue();
  await a.button(page, 'Close').click();
  return link;
}

/** Alice in a browser, and Bob as a program, which costs much less. */
async function meet() {
  const { url } = await startRelay();
  const [laptop, bob] = await Promise.all([session.open({}, url), program('bob', url)]);
  await a.createUser(laptop, 'Alice');
  const invite = await inviteLink(laptop);
  await bob.user.accept(invite);
  await a.conversation(laptop, 'bob').waitFor();
  return { url, laptop, bob, invite };
}

/** Holds back all that the relay sends once `bytes` have passed, until the function that it gives is called. */
async function stallAfter(context, bytes) {
  const held = [];
  let left = bytes;
  await context.routeWebSocket(/./, (page) => {
    page.connectToServer().onMessage((frame) => {
      left -= frame.length;
      if (left < 0) held.push(() => page.send(frame));
      else page.send(frame);
    });
  });
  return () => {
    left = Infinity;
    for (const send of held.splice(0)) send();
  };
}

/** The page is in the background and may notify, and lists the notifications that it raises. */
function recordNotifications() {
  document.hasFocus = () => false;
  globalThis.Notification = class {
    static permission = 'granted';
    constructor(title, { body }) {
      sessionStorage.raised = `${sessionStorage.raised ?? ''}${title}: ${body}\n`;
    }
  };
}

test('a phone is linked, gets the history across a reload, and then shares all that is written and read', async () => {
  const { url, laptop, bob } = await meet();
  const bytes = randomBytes(1_500_000);
  for (let count = 1; count <= 10; count++) await bob.send('Alice', `Old line ${count}`);
  await bob.send('Alice', 'The contract', { file: { name: 'contract.dat', bytes } });
  await soon(async () => (await bob.items('Alice')).map(({ stage }) => stage)).toEqual(
    Array(11).fill('delivered'),
  );

  const context = await session.newContext({ viewport: PHONE, colorScheme: 'dark' }, url);
  const resume = await stallAfter(context, 700_000);
  await context.addInitScript(recordNotifications);
  const phone = await context.newPage();
  await phone.goto(url);
  await phone.evaluate(() => localStorage.setItem('countersign.notifications', 'yes'));
  await phone.reload();
  await a.button(phone, 'Link to my other device').click();
  await phone.getByRole('dialog').waitFor();
  await expectAccessible(phone, 'name');
  const { link, code } = await showCode(phone, '<b>Phone</b>');
  expect(link).not.toContain(code);
  await expectAccessible(phone, 'offer');

  await pasteLink(laptop, link);
  await typeCode(laptop, code === '0000-0000' ? '1111-1111' : '0000-0000');
  await alerted(laptop, 'not the code that goes with the link');
  await expectAccessible(laptop, 'code');
  await typeCode(laptop, code.toLowerCase());
  await a.button(laptop, 'Done').click();
  await devices(laptop).filter({ hasText: '<b>Phone</b>' }).getByText('Linked today').waitFor();
  await expectAccessible(laptop, 'list');

  await expect.poll(() => shareOf(phone)).toBeGreaterThan(0);
  await phone.reload();
  expect(await shareOf(phone)).toBeGreaterThan(0);
  expect(await shareOf(phone)).toBeLessThan(1);
  await expectAccessible(phone, 'arrival');
  resume();
  await arrival(phone).waitFor({ state: 'detached', timeout: 60_000 });
  await expect.poll(() => phone.title()).toBe('(11) Countersign');
  await bob.send('Alice', 'Fresh news');
  await expect.poll(() => phone.evaluate(() => sessionStorage.raised)).toBe('bob: Fresh news\n');

  await expect.poll(() => laptop.title()).toBe('(12) Countersign');
  await phone.evaluate(() => delete document.hasFocus);
  await a.openChat(phone, 'bob');
  const saved = await a.downloadFrom(phone, a.button(phone, /^Download contract/));
  expect(readFileSync(saved.path).equals(bytes)).toBe(true);
  await a.say(phone, 'From the phone');
  await expect.poll(() => laptop.title()).toBe('Countersign');
  await a.openChat(laptop, 'bob');
  await marked(laptop, 'From the phone', 'Delivered');
  await a.say(laptop, 'From the laptop');
  await marked(phone, 'From the laptop', 'Delivered');
  expect((await bob.texts('Alice')).slice(-2)).toEqual(['From the phone', 'From the laptop']);
  expect(await a.bubbleTexts(phone)).toEqual(await a.bubbleTexts(laptop));
});

test.runIf(THOROUGH)(
  'devices hear of a new one, an unlinked one links again, and a lost one costs the key',
  async () => {
    const { url, laptop, bob, invite } = await meet();
    // An invite is one of the places where a user can be added.
    const phone = await session.open({ viewport: PHONE }, await bob.user.invite());
    await linkDevice(laptop, phone, 'Phone');
    await a.button(phone, 'Connect as Alice').click();
    await a.button(phone, 'Back').click();

    const tablet = blank();
    const request = await tablet.server.requestLink(url, { name: 'Tablet' });
    await pasteLink(laptop, request.link);
    await typeCode(laptop, request.code);
    await a.button(laptop, 'Done').click();
    await alerted(phone, 'A new device was linked: Tablet.');
    await expectAccessible(phone, 'new device');
    await a.button(phone, 'See your devices').click();
    await devices(phone).filter({ hasText: 'Tablet' }).waitFor();
    await expectAccessible(phone, 'list on a phone');
    await a.button(phone, 'Back').click();
    await a.button(phone, 'See your devices').waitFor({ state: 'detached' });

    await a.button(devices(laptop).filter({ hasText: 'Phone' }), 'Unlink').click();
    await expectAccessible(laptop, 'unlink');
    await a.button(laptop.getByRole('dialog'), 'Unlink').click();
    await alerted(phone, 'This device is no longer linked.');
    await expectAccessible(phone, 'unlinked');
    await bob.send('Alice', 'While it was unlinked');
    await laptop.getByRole('link', { name: /While it was unlinked/ }).waitFor();
    await a.openChat(phone, 'bob');
    await phone.getByText('Link it again to write here.').waitFor();
    expect(await a.bubbles(phone).count()).toBe(0);
    await a.button(phone, 'Back').click();
    await a.button(phone, 'Use only this device').click();
    await phone.getByText('takes the user away from all other devices').waitFor();
    await a.button(phone, 'link this device instead').click();
    const again = await showCode(phone, 'Phone');
    await laptop.goto(again.link);
    await typeCode(laptop, again.code);
    await a.button(laptop, 'Done').click();
    await a.openChat(phone, 'bob');
    await a.bubble(phone, 'While it was unlinked').waitFor();

    // The laptop cannot stand by what it has not seen, so the phone has to.
    const address = phone.url();
    const away = await phone.context().newPage();
    await phone.close();
    await away.routeWebSocket(/./, (socket) => socket.close());
    await away.goto(address);
    await a.say(away, 'Written meanwhile');
    const keyOf = async () => (await bob.server.getPublicKeys()).get('Alice');
    const stolen = await keyOf();
    await a.button(devices(laptop).filter({ hasText: 'Tablet' }), 'I lost this device').click();
    await laptop.getByText('can read all history on it up to now').waitFor();
    await expectAccessible(laptop, 'lost');
    await a.button(laptop, 'Unlink and replace key').click();
    await a.button(laptop.getByRole('dialog'), 'Back up now').waitFor();
    await expectAccessible(laptop, 'replaced');
    await a.button(laptop, 'Later').click();
    await soon(keyOf).not.toBe(stolen);
    expect(await devices(laptop).count()).toBe(2);
    expect(await inviteLink(laptop)).not.toBe(invite);

    const back = await away.context().newPage();
    await away.close();
    await back.goto(address);
    await marked(back, 'Written meanwhile', 'Delivered');
    await a.openChat(laptop, 'bob');
    for (const page of [back, laptop]) {
      await a.button(a.bubble(page, 'Written meanwhile'), 'Verified').waitFor();
      await expect.poll(() => page.getByText(/disputed|affirm/i).count()).toBe(0);
      await expectAccessible(page, 'affirmed');
    }
  },
);

test('an opened link waits for the passphrase, asks whom it is for, and explains itself where there is no user', async () => {
  const { url } = await startRelay();
  const fresh = blank();
  const { link, code, user } = await fresh.server.requestLink(url);
  const page = await session.open({ viewport: PHONE }, link);
  await page.getByText('this browser has no user').waitFor();
  await expectAccessible(page, 'stray link');
  await a.button(page, 'Not now').click();
  await a.twoUsers(page);
  await a.setPassphrase(page, 'correct horse');

  await page.goto(link);
  await page.reload();
  await page.getByLabel('Passphrase').fill('correct horse');
  await a.button(page, 'Unlock').click();
  await page.getByRole('combobox', { name: 'Link it to' }).selectOption('Alice');
  await expectAccessible(page, 'opened link');
  await typeCode(page, code);
  await a.button(page, 'Done').click();
  expect((await user).getUsername()).toBe('Alice');
  await devices(page).filter({ hasText: 'A program' }).waitFor();
  expect(page.url()).not.toContain('/link/');

  await a.button(page, 'Restore a backup').click();
  await page.getByText('all their other devices stop getting messages').waitFor();
  await expectAccessible(page, 'restore');
});

test('the camera reads a link, and is then switched off', async () => {
  const { url } = await startRelay();
  const { link } = await blank().server.requestLink(url);
  const page = await session.open({ viewport: PHONE, permissions: ['camera'] }, url);
  // Chromium on Linux has a camera to fake, but no detector.
  await page.evaluate(() => {
    globalThis.inView = 'https://example.org/menu';
    globalThis.BarcodeDetector = class {
      static getSupportedFormats = async () => ['qr_code'];
      async detect(video) {
        globalThis.camera = video.srcObject;
        return [{ rawValue: globalThis.inView }];
      }
    };
  });
  await a.createUser(page, 'Alice');
  await a.openMain(page, 'Settings');
  await a.button(page, 'Link a device').click();
  await a.button(page, 'Scan its QR code').click();
  await alerted(page, 'This link is incomplete');
  await expectAccessible(page, 'scanner');
  await page.evaluate((link) => (globalThis.inView = link), link);
  await page.getByRole('textbox', { name: 'Code on the new device' }).waitFor();
  await expect.poll(() => page.evaluate(() => globalThis.camera.active)).toBe(false);
});

test('without a relay both sides say what is needed, and a request that expires can be started again', async () => {
  const relay = await startRelay();
  const page = await session.open();
  await page.clock.install();
  await a.createUser(page, 'Alice');
  await a.openMain(page, 'Settings');
  await page.getByText('Linking needs a relay').waitFor();
  await a.button(page, 'Add user').click();
  await a.button(page, 'Link to my other device').click();
  await a.button(page, 'Show the code').click();
  await alerted(page, 'Enter the address of your relay');
  await page.getByRole('dialog').getByRole('textbox', { name: 'Relay address' }).fill(relay.url);
  const first = await showCode(page, 'Desk');
  await expectAccessible(page, 'offer on a desktop');
  await page.clock.fastForward('10:01');
  await alerted(page, 'within ten minutes');
  await expectAccessible(page, 'expired');
  await a.button(page, 'Start again').click();
  expect(await page.getByRole('textbox', { name: 'Link', exact: true }).inputValue()).not.toBe(first.link);
});
