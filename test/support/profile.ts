import { chromium } from 'playwright-core';
import * as a from './actions.ts';
import { DESKTOP, launchOptions } from './browser.ts';
import { PASSPHRASE } from './history.ts';

/** A browser whose data is on disk, as a person's is. Other tests keep theirs in memory. */
export async function openProfile(folder, url, timeout = 30_000) {
  const context = await chromium.launchPersistentContext(folder, {
    ...(await launchOptions()),
    viewport: DESKTOP,
    locale: 'en-GB',
    serviceWorkers: 'block',
  });
  context.setDefaultTimeout(timeout);
  const [page] = context.pages();
  await page.goto(url);
  return { context, page };
}

/** Everything but the last press. */
export async function prepareRestore(page, file) {
  await a.button(page, 'Restore a backup').click();
  await a.upload(page, a.button(page, 'Choose backup file'), file);
  await page.getByLabel('Backup passphrase').fill(PASSPHRASE);
}

/** Everything but the last press. */
export async function prepareBackup(page) {
  await a.openMain(page, 'Settings');
  await a
    .button(page, /^Back up/)
    .last()
    .click();
  await a.fillNewPassphrase(page, PASSPHRASE);
}
