import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { holdPrompt, virtualAuthenticator } from '../support/authenticator.ts';
import { expectAccessible } from '../support/axe.ts';
import { behindItsBack, loadDatabaseInPage, rowsOf } from '../support/database.ts';
import { useBrowser } from '../support/session.ts';
import { staticHost } from '../support/staticHost.ts';

// The first release's database, whose passphrase is quick to stretch.
const DATABASE = readFileSync('test/fixtures/v1/database.json', 'utf8');
const PASSPHRASE = 'correct horse';

const session = useBrowser();

const vaultOf = async (page) => (await rowsOf(page, 'settings')).find(({ id }) => id === 'vault').value;
const alerted = (page, text) => page.getByRole('alert').filter({ hasText: text }).waitFor();
const closed = (page) => page.getByRole('dialog').waitFor({ state: 'detached' });
const unlocked = (page) => a.button(page, 'Lock now').waitFor();
const focused = (page, name) => a.button(page, name).and(page.locator(':focus')).waitFor();
const passkeyButton = (page) => a.button(page, 'Unlock with passkey');

async function openSettings(url = session.url) {
  const page = await session.open({}, `${url}manifest.json`);
  await loadDatabaseInPage(page, DATABASE);
  await page.goto(`${url}#/settings`);
  await unlockByPassphrase(page);
  return page;
}

async function withPasskey() {
  const page = await openSettings();
  const authenticator = await virtualAuthenticator(page);
  await add(page);
  await closed(page);
  return { page, authenticator };
}

async function add(page, passphrase = PASSPHRASE) {
  if (!(await page.getByRole('dialog').count())) await a.button(page, 'Add a passkey').click();
  await page.getByLabel('Current passphrase').fill(passphrase);
  await a.button(page, 'Continue').click();
}

async function remove(page) {
  await a.button(page, 'Remove passkey').click();
  await a.button(page, 'Remove').click();
  await closed(page);
}

async function unlockByPassphrase(page) {
  await page.getByLabel('Passphrase', { exact: true }).fill(PASSPHRASE);
  await a.button(page, 'Unlock').click();
  await unlocked(page);
}

async function anotherTab(page) {
  const tab = await page.context().newPage();
  await tab.goto(page.url());
  return tab;
}

test('a passkey outlasts a change of passphrase, and unlocks for reading and signing', async () => {
  const { page } = await withPasskey();
  await focused(page, 'Remove passkey');
  await expectAccessible(page, 'settings with a passkey');
  await a.button(page, 'Change passphrase').click();
  await page.getByLabel('Current passphrase').fill(PASSPHRASE);
  await a.fillNewPassphrase(page, 'another long passphrase');
  await a.button(page, 'Save').click();
  await closed(page);

  await a.openChat(page, 'Bakery');
  await page.reload();
  await passkeyButton(page).waitFor();
  await expectAccessible(page, 'lock screen with a passkey');
  await focused(page, 'Unlock with passkey');
  await page.keyboard.press('Enter');
  await a.bubble(page, 'Hello, all').waitFor();
  await a.say(page, 'signed after unlocking');
});

test('nothing changes without the passphrase, PRF, user verification or an answer to the second prompt', async () => {
  const page = await openSettings();
  const before = await vaultOf(page);
  const withoutPrf = await virtualAuthenticator(page, { hasPrf: false });
  await add(page, 'wrong');
  await alerted(page, 'The passphrase is wrong');
  expect(await withoutPrf.credentials()).toEqual([]);
  await add(page);
  await alerted(page, 'lacks the encryption feature (PRF)');
  await withoutPrf.unplug();

  const unverified = await virtualAuthenticator(page, { hasUserVerification: false, isUserVerified: false });
  await add(page);
  await alerted(page, 'could not check your fingerprint');
  await unverified.unplug();

  await virtualAuthenticator(page);
  const prompt = await holdPrompt(page);
  await add(page);
  await prompt.cancel();
  await alerted(page, /No passkey was added.*you can delete it there/);
  expect(await vaultOf(page)).toEqual(before);
});

test('the passphrase is the way in when the prompt hangs or is cancelled, or the passkey is deleted', async () => {
  const { page, authenticator } = await withPasskey();
  const refused = () => alerted(page, 'not confirmed, or is not on this device');
  await a.button(page, 'Lock now').click();
  const cancelled = await holdPrompt(page);
  await passkeyButton(page).click();
  await cancelled.cancel();
  await refused();

  const hanging = await holdPrompt(page);
  await passkeyButton(page).click();
  await hanging.shown();
  await unlockByPassphrase(page);

  await authenticator.clear();
  await a.button(page, 'Lock now').click();
  await passkeyButton(page).click();
  await refused();
  await unlockByPassphrase(page);
});

test('another passkey of the same site does not open the data', async () => {
  const { page } = await withPasskey();
  const first = (await vaultOf(page)).passkey.identity;
  await remove(page);
  await add(page);
  await closed(page);
  await behindItsBack(
    page,
    'settings',
    `(table, rows) => {
      const vault = rows.find(({ id }) => id === 'vault');
      vault.value.passkey.identity = '${first}';
      table.put(vault);
    }`,
  );
  await a.button(page, 'Lock now').click();
  await passkeyButton(page).click();
  await alerted(page, 'does not open this data');
});

test('a second tab is unlocked on its own, and an open prompt neither holds it up nor undoes its change', async () => {
  const { page } = await withPasskey();
  const other = await anotherTab(page);
  await passkeyButton(other).waitFor();
  await page.bringToFront();
  await a.button(page, 'Lock now').click();
  await passkeyButton(page).click();
  await remove(page);
  await passkeyButton(other).waitFor({ state: 'detached' });

  const prompt = await holdPrompt(page);
  await add(page);
  await prompt.shown();
  await other.bringToFront();
  await unlockByPassphrase(other);
  await a.button(other, 'Remove passphrase').click();
  await other.getByLabel('Current passphrase').fill(PASSPHRASE);
  await a.button(other, 'Remove').click();
  await closed(other);
  await page.bringToFront();
  await prompt.answer();
  await alerted(page, 'changed or removed meanwhile');
  expect(Object.keys(await vaultOf(page))).toEqual(['deviceKey', 'dataKey']);
});

test('at an IP address, Settings says why there can be no passkey', async () => {
  const page = await openSettings((await staticHost()).url);
  await page.getByText('Passkeys do not work at an IP address such as 127.0.0.1').waitFor();
  expect(await a.button(page, 'Add a passkey').count()).toBe(0);
});
