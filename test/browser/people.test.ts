import { readFileSync, writeFileSync } from 'node:fs';
import { BlobReader, TextWriter, ZipReader } from '@zip.js/zip.js';
import { expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { PHONE } from '../support/browser.ts';
import { showCode, typeCode } from '../support/linking.ts';
import { relayProcess } from '../support/relay.ts';
import { useBrowser } from '../support/session.ts';
import { scratch } from '../support/tools.ts';

const { path } = scratch();
const camera = path('camera.mjpeg');
const session = useBrowser({
  args: ['--use-fake-device-for-media-stream', `--use-file-for-fake-video-capture=${camera}`],
});

/** The fake camera plays this screen when it next starts. All have one size, as a camera's pictures do. */
async function holdUp(page, code) {
  await page.getByRole('img', { name: code }).scrollIntoViewIfNeeded();
  writeFileSync(camera, await page.screenshot({ type: 'jpeg', quality: 70, animations: 'disabled' }));
}

async function textsIn(file) {
  const entries = await new ZipReader(new BlobReader(new Blob([readFileSync(file)]))).getEntries();
  return (await Promise.all(entries.map((entry) => entry.getData?.(new TextWriter())))).join();
}

test('with no BarcodeDetector, a real picture of a code confirms a contact and links a device', async () => {
  const relay = await relayProcess('--port', '0', '--data', path('data'));
  const alice = await session.open({}, relay.url);
  await a.createUser(alice, 'Alice');
  await a.button(alice, 'Add someone to talk to').click();
  const link = await alice.getByRole('textbox', { name: 'Invite link' }).inputValue();
  await holdUp(alice, 'The invite as a QR code');
  await a.button(alice, 'Close').click();

  const bob = await session.open({ viewport: PHONE, permissions: ['camera'] }, link);
  await bob.evaluate(() => delete globalThis.BarcodeDetector);
  await bob.getByRole('textbox', { name: 'Username' }).fill('Bob');
  await a.button(bob, 'Create user').click();
  await a.say(bob, 'Hello');
  await bob.getByRole('link', { name: 'Alice Not confirmed' }).click();
  await a.button(bob, 'Scan their code').click();
  await bob
    .getByRole('alert')
    .getByText(/This is an invite.*Nobody was confirmed/)
    .waitFor();
  await expectAccessible(bob, 'a refused code');
  await a.button(bob, 'Close').click();
  await a.button(bob, 'Mark as verified').waitFor();

  await a.choose(alice, /Switch user/, 'My code and fingerprint');
  await holdUp(alice, 'Your code as a QR code');
  await expectAccessible(alice, 'own code');
  await a.button(bob, 'Scan their code').click();
  await bob.getByText('You have confirmed this contact.').waitFor();

  await a.button(bob, 'Add a nickname').click();
  await bob.getByRole('textbox', { name: 'Nickname' }).fill('Grumpy');
  await a.button(bob, 'Save').click();
  await a.button(bob, 'Change nickname').waitFor();
  await a.button(bob, 'Back').click();
  await bob.getByRole('link', { name: 'Grumpy Confirmed' }).waitFor();
  const proof = await a.exportChat(bob);
  const exported = proof.name + (await textsIn(proof.path));
  expect(exported).toContain('Alice');
  expect(exported).not.toContain('Grumpy');

  const laptop = await session.open({}, relay.url);
  await a.button(laptop, 'Link to my other device').click();
  const { code } = await showCode(laptop, 'Laptop');
  await holdUp(laptop, 'The link as a QR code');
  await a.openMain(bob, 'Settings');
  await a.button(bob, 'Link a device').click();
  await a.button(bob, 'Scan its QR code').click();
  await typeCode(bob, code);
  await a.button(bob, 'Done').click();
  await a.openChat(laptop, 'Grumpy');

  // On a phone the list is not in view, and news of the device must be.
  await laptop.setViewportSize(PHONE);
  await a.button(bob, /^Unlink/).click();
  await a.button(bob.getByRole('dialog'), 'Unlink').click();
  await laptop.getByRole('alert').getByText('This device is no longer linked').waitFor();
  await expectAccessible(laptop, 'a notice above a chat');
});
