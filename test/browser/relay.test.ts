import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { PHONE } from '../support/browser.ts';
import { relayProcess } from '../support/relay.ts';
import { useBrowser } from '../support/session.ts';
import { speak } from '../support/speech.ts';
import { lacks, scratch } from '../support/tools.ts';

const skip = lacks('espeak-ng');
const { path } = scratch();
if (!skip) speak(path('speech.wav'));

const connected = (page) =>
  page.locator('.sidebar').getByRole('status').filter({ hasText: 'Connected' }).waitFor();
const stage = (page, text, name) => a.bubble(page, text).getByRole('img', { name, exact: true }).waitFor();

async function inviteLink(page) {
  await a.button(page, 'Invite').click();
  const link = await page.getByRole('textbox', { name: 'Invite link' }).inputValue();
  await expectAccessible(page, 'invite');
  await a.button(page, 'Close').click();
  return link;
}

async function chooseRelay(page, { url }) {
  await a.openMain(page, 'Settings');
  await page.getByRole('textbox', { name: 'Relay address' }).fill(url);
  await a.button(page, 'Save relay').click();
  await connected(page);
}

describe.skipIf(skip)('between separate browser profiles', () => {
  const session = useBrowser({ microphone: path('speech.wav') });

  async function acceptAs(link, name, options = {}) {
    const page = await session.open(options, link);
    await page.getByRole('textbox', { name: 'Username' }).fill(name);
    await expectAccessible(page, 'invitation');
    await a.button(page, 'Create user').click();
    await a.messageBox(page).waitFor();
    return page;
  }

  test('an invite connects two people, who exchange text, voice, a file and group messages', async () => {
    const relay = await relayProcess('--port', '0', '--data', path('data'));
    const alice = await session.open({ permissions: ['microphone'] }, relay.url);
    await a.createUser(alice, 'Alice');
    await connected(alice);
    let bob = await acceptAs(await inviteLink(alice), 'Bob', { viewport: PHONE, colorScheme: 'dark' });
    await a.say(bob, 'Marmalade greetings');
    await stage(bob, 'Marmalade', 'Delivered');
    await a.openChat(alice, 'Bob');
    await a.button(a.bubble(alice, 'Marmalade'), 'Verified').waitFor();
    await stage(bob, 'Marmalade', 'Read');

    const [profile, address] = [bob.context(), bob.url()];
    await bob.close();
    await a.record(alice, 2);
    await a.button(alice, 'Send voice message').click();
    await a.upload(alice, a.button(alice, 'Attach file'), {
      name: 'quince.txt',
      mimeType: 'text/plain',
      buffer: Buffer.alloc(700_000, 'quince '),
    });
    await a.button(alice, 'Remove quince.txt').waitFor();
    await a.say(alice, 'Rhubarb while you were away');
    await stage(alice, 'Rhubarb', 'Sent');
    const held = Buffer.concat(
      readdirSync(path('data')).map((file) => readFileSync(join(path('data'), file))),
    );
    expect(held.length).toBeGreaterThan(700_000);
    expect(held.toString('latin1')).toContain('mlkem768x25519');
    expect(held.toString('latin1')).not.toMatch(/Marmalade|Rhubarb|quince|OpusHead|countersign\/1/);

    bob = await profile.newPage();
    await bob.goto(address);
    const saved = await a.downloadFrom(bob, a.button(bob, /^Download quince/));
    expect(readFileSync(saved.path).equals(Buffer.alloc(700_000, 'quince '))).toBe(true);
    await a.button(bob, 'Play').click();
    await expect
      .poll(async () => Number(await bob.getByRole('slider').inputValue()), { interval: 100 })
      .toBeGreaterThan(300);
    await expectAccessible(bob, 'chat over a relay');

    await a.openMain(alice, 'New group');
    await alice.getByRole('textbox', { name: 'Group name' }).fill('Preserves');
    await alice.getByRole('checkbox', { name: 'Bob' }).check();
    await a.button(alice, 'Create group').click();
    await a.openChat(bob, 'Preserves');
    await a.say(bob, 'Present');
    await a.bubble(alice, 'Present').waitFor();

    await relay.kill();
    await a.say(bob, 'Written offline');
    await stage(bob, 'Written offline', 'Waiting');
    await bob.locator('.pane').getByText('Offline.').waitFor();
    await relayProcess('--port', new URL(relay.url).port, '--data', path('data'));
    await a.bubble(alice, 'Written offline').waitFor({ timeout: 60_000 });
  });

  test('people on different relays talk, are told why a message waits, and keep each other after a move', async () => {
    const hers = await relayProcess('--port', '0', '--data', path('hers'));
    const his = await relayProcess('--port', '0', '--data', path('his'));
    const [alice, bob] = [await session.open({}, hers.url), await session.open()];
    await a.createUser(alice, 'Alice');
    await a.createUser(bob, 'Bob');
    await chooseRelay(bob, his);
    await connected(alice);
    await bob.goto(session.url + new URL(await inviteLink(alice)).hash);
    await bob.getByText(`You stay on your own, ${new URL(his.url).host}.`).waitFor();
    await a.button(bob, 'Connect as Bob').click();
    await a.say(bob, 'From afar');
    await a.openChat(alice, 'Bob');
    await stage(bob, 'From afar', 'Read');

    await his.kill();
    await alice.setViewportSize(PHONE);
    await a.say(alice, 'Anyone there?');
    await a.say(alice, 'Hello?');
    const note = alice
      .getByText(`The relay at ${new URL(his.url).host} cannot be reached.`)
      .filter({ visible: true });
    await note.waitFor();
    expect(await note.count()).toBe(1);
    await expectAccessible(alice, 'a message that waits');
    await a.button(a.bubble(alice, 'Hello?'), 'Verified').click();
    await alice.getByRole('region', { name: 'Delivery' }).getByText('cannot be reached').waitFor();
    await expectAccessible(alice, 'its details');
    await a.button(alice, 'Close').click();

    await chooseRelay(bob, hers);
    await a.openChat(bob, 'Alice');
    await a.bubble(bob, 'Hello?').waitFor({ timeout: 60_000 });
    await note.waitFor({ state: 'detached' });
  });

  test('an app on a static host is silent until pointed at a relay; a stranger is a request; a restore moves the user', async () => {
    const relay = await relayProcess('--port', '0', '--data', path('other data'));
    const alice = await session.open();
    const sockets = [];
    alice.on('websocket', (socket) => sockets.push(socket.url()));
    await a.createUser(alice, 'Alice');
    await a.openMain(alice, 'Settings');
    await alice.getByRole('textbox', { name: 'Relay address' }).fill(relay.url);
    expect(sockets).toEqual([]);
    await a.button(alice, 'Save relay').click();
    await connected(alice);

    const old = await inviteLink(alice);
    await a.button(alice, 'Invite').click();
    await a.button(alice, 'Make a new link').click();
    await expect.poll(() => alice.getByRole('textbox', { name: 'Invite link' }).inputValue()).not.toBe(old);
    await a.button(alice, 'Close').click();
    const namesake = await acceptAs(old, 'Alice');
    await a.say(namesake, 'May I?');
    await alice.getByRole('link', { name: /^Alice [0-9a-f]{8}.*Request/ }).click();
    await a.button(alice, 'Block').waitFor();
    await expectAccessible(alice, 'request');
    expect(await a.bubbles(alice).count()).toBe(0);
    await a.button(alice, 'Accept').click();
    await a.bubble(alice, 'May I?').waitFor();

    await a.button(alice, 'Back up now').click();
    await a.fillNewPassphrase(alice, 'correct horse');
    const backup = await a.downloadFrom(alice, a.button(alice, 'Save backup'));
    await a.button(alice, 'Done').click();
    const moved = await session.open();
    await a.button(moved, 'Restore a backup').click();
    await a.upload(moved, a.button(moved, 'Choose backup file'), backup.path);
    await moved.getByLabel('Backup passphrase').fill('correct horse');
    await a.button(moved, 'Restore').click();
    await a.button(moved, 'Done').click();
    await alice.getByRole('alert').filter({ hasText: 'has moved to another device' }).waitFor();
    await a.say(namesake, 'Still there?');
    await moved.getByRole('link', { name: /Still there/ }).waitFor();
  });
});
