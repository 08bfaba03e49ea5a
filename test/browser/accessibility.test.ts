import { describe, test } from 'vitest';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { DESKTOP, PHONE } from '../support/browser.ts';
import { behindItsBack } from '../support/database.ts';
import { useBrowser } from '../support/session.ts';
import { speak } from '../support/speech.ts';
import { lacks, scratch, THOROUGH } from '../support/tools.ts';

const skip = lacks('espeak-ng');
const speech = scratch().path('speech.wav');
if (!skip) speak(speech);

describe.skipIf(skip)('axe finds nothing on any screen', () => {
  const session = useBrowser({ microphone: speech });

  test.each([
    ['desktop', 'light', DESKTOP],
    ['phone', 'dark', PHONE],
    ...(THOROUGH
      ? [
          ['desktop', 'dark', DESKTOP],
          ['phone', 'light', PHONE],
        ]
      : []),
  ])('%s, %s', async (device, colorScheme, viewport) => {
    const page = await session.open({ viewport, colorScheme, permissions: ['microphone'] });
    const check = async (screen, shown) => {
      await shown.first().waitFor();
      await expectAccessible(page, screen);
    };

    await a.button(page, 'Create user').click();
    await check('first run, with an error', page.getByRole('alert'));
    await a.createUser(page, 'Mark');
    await check('one user', a.button(page, 'Add someone to talk to'));
    await a.button(page, 'Add user').click();
    await page.getByRole('textbox', { name: 'Username' }).fill('M\u0430rk');
    await check('new user, with a warning', page.getByText('looks like another'));
    await page.keyboard.press('Escape');
    await a.openSample(page);
    await a.record(page, 1);
    await check('recording', page.getByRole('timer'));
    await a.button(page, 'Pause recording').click();
    await check('paused', a.button(page, 'Play'));
    await a.button(page, 'Send voice message').click();
    await a.say(page, 'See https://example.com');
    await check('chat', a.button(page, 'Download'));
    if (device === 'desktop') {
      await a.button(page, 'Side by side').click();
      await check('side by side', page.getByText('Unread messages'));
      await a.button(page, 'Side by side').click();
    }
    await a.button(page, 'Verified').last().click();
    await check('details', page.getByRole('dialog'));

    await a.button(page, 'Export as proof').click();
    await page.getByRole('radio', { name: 'A range' }).check();
    await check('export', page.getByRole('combobox', { name: 'First message' }));
    const proof = await a.downloadFrom(page, a.button(page, 'Save proof'));
    await page.keyboard.press('Escape');
    await a.choose(page, 'Chat menu', 'Contact and safety number');
    await a.button(page, 'Mark as verified').click();
    await check('contact', a.button(page, 'Clear verification'));
    await a.button(page, 'Back').click();
    await a.openMain(page, 'Verify a file');
    await check('verify', a.button(page, 'Choose a file'));
    await a.upload(page, a.button(page, 'Choose a file'), proof.path);
    await check('verdict', page.getByRole('region', { name: 'Conversation', exact: true }));
    await a.openMain(page, 'Settings');
    await check('settings', a.button(page, 'Export key'));
    for (const opener of [
      'Export key',
      'Replace key',
      'Revoke key',
      'Back up',
      'Restore a backup',
      'Set a passphrase',
      'Remove this user',
    ]) {
      await a.button(page, opener).click();
      await check(opener, page.getByRole('dialog'));
      await page.keyboard.press('Escape');
    }
    await a.openChat(page, 'Mill Lane Bakery');

    await behindItsBack(page, 'entries', (table, rows) => {
      const messages = rows.filter(({ statement }) => !statement.includes('"receipt"'));
      table.put({ ...messages[3], signature: '' });
      table.delete(messages[4].order);
    });
    await page.reload();
    await check('damaged chat', a.button(page, 'Check failed'));
    await a.button(page, 'Check failed').click();
    await check('failed details', page.getByRole('dialog'));
    await page.keyboard.press('Escape');

    await a.openServer(page, 'Messages');
    await check('server messages', a.button(page, 'Verified'));
    await a.openServer(page, 'Users');
    await page.getByText('Public key: RSA-PSS').first().click();
    await check('server users', page.getByText('BEGIN PUBLIC KEY'));
    await a.openServer(page, 'Try to cheat');
    await a.button(page, 'Replay').click();
    await check('cheating', page.getByRole('alert'));
    await a.openServer(page, 'Refused');
    await check('refusals', page.getByRole('list', { name: 'Refused attempts' }));
    if (device === 'phone') await a.button(page, 'Back').click();
    await a.button(page, /Switch user/).click();
    await check('list and user menu', page.getByRole('menuitemradio'));
    await page.keyboard.press('Escape');
    await a.setPassphrase(page, 'correct horse');
    await a.button(page, 'Lock now').click();
    await check('locked', a.button(page, 'Unlock'));
  });
});
