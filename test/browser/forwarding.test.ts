import { expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { PHONE } from '../support/browser.ts';
import { useBrowser } from '../support/session.ts';

const session = useBrowser();

test('a message is forwarded once its sender has seen what that reveals', async () => {
  const page = await session.open();
  await a.twoUsers(page);
  await a.say(page, 'Forty crates');
  await a.act(page, a.bubble(page, 'Forty crates'), 'Edit');
  await a.messageBox(page).fill('Fifty crates');
  await a.messageBox(page).press('Enter');
  await a.act(page, a.bubble(page, 'Fifty crates'), 'Forward with proof');

  const dialog = page.getByRole('dialog', { name: 'Forward with proof' });
  expect(await dialog.textContent()).toMatch(/prove it to others.*Bob.*Alice.*Forty crates.*Fifty crates/);
  await a.button(dialog, 'Forward').click();
  await dialog.getByRole('alert').filter({ hasText: 'Choose a chat' }).waitFor();
  await expectAccessible(page, 'the dialog');
  await dialog.getByLabel('Forward to').selectOption({ index: 1 });
  await a.button(dialog, 'Forward').click();

  const forward = page.getByRole('group', { name: 'Forwarded with proof' });
  expect(await forward.textContent()).toMatch(/From Bob You.*To Alice.*edited since.*Fifty crates/);
  await expectAccessible(page, 'the chat');
  await page.setViewportSize(PHONE);
  await a.button(forward, 'Details').click();
  await page.getByText('not that nothing else was').waitFor();
  await expectAccessible(page, 'the details');
});
