import { expect, test, vi } from 'vitest';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { witnessingRelay } from '../support/relay.ts';
import { useBrowser } from '../support/session.ts';
import { scratch } from '../support/tools.ts';

const { path } = scratch();
const session = useBrowser();

test('an export from a second tab is witnessed, which counts once the witness is trusted', async () => {
  const relay = await witnessingRelay(path('data'));
  const first = await session.open({}, relay.url);
  await a.createUser(first, 'Bob');
  await first
    .locator('.sidebar')
    .getByRole('status')
    .filter({ hasText: 'Connected' })
    .waitFor({ state: 'attached' });
  const page = await first.context().newPage();
  await page.goto(relay.url);
  await page.clock.setSystemTime(Date.now() + 3_600_000);
  await a.createUser(page, 'Alice');
  await a.openChat(page, 'Bob');
  await a.say(page, 'Forty crates');
  const details = page.getByRole('dialog', { name: 'Message details' });
  async function expectDetails(...texts) {
    await a.button(a.bubble(page, 'Forty crates'), 'Verified').click();
    for (const text of texts) await details.getByText(text).waitFor();
    const all = await details.textContent();
    await a.button(details, 'Close').click();
    return all;
  }
  async function exportSaysUnwitnessed() {
    await a.choose(page, 'Chat menu', 'Export proof or transcript');
    await a.downloadFrom(page, a.button(page, 'Save proof'));
    await page.getByText('The proof is in your downloads').waitFor();
    const says = await page.getByText('The witness gave no timestamp').isVisible();
    await a.button(page, 'Close').click();
    return says;
  }

  // On a busy machine, the first may give up before the code for tokens has loaded.
  expect((await exportSaysUnwitnessed()) && (await exportSaysUnwitnessed())).toBe(false);
  expect(await expectDetails(/^Witnessed by .* no later than/, 'You have not confirmed')).not.toContain(
    'cannot be right',
  );

  await a.openMain(page, 'Settings');
  await a.button(page, 'Trust this witness').waitFor();
  await expectAccessible(page, 'witness');
  await a.button(page, 'Trust this witness').click();
  await page.getByText('You trust this witness').waitFor();
  await a.button(page, 'Replace key').click();
  await a.button(page.getByRole('dialog'), 'Replace').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await a.button(page, 'Open certificates').click();
  await page.getByText('Witness, for times only').waitFor();

  vi.spyOn(relay.witness, 'respond').mockRejectedValue(new Error('down'));
  await a.openChat(page, 'Bob');
  const trusted = await expectDetails(/^Witnessed by/, 'cannot be right', 'before its key was retired');
  expect(trusted).not.toContain('not confirmed');
  await a.say(page, 'And a barrel');
  expect(await exportSaysUnwitnessed()).toBe(true);
  await a.button(a.bubble(page, 'And a barrel'), 'Verified').click();
  await details.getByText('Not witnessed yet').waitFor();
});
