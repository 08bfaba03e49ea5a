import { createPrivateKey } from 'node:crypto';
import { screen, within } from '@testing-library/react';
import { expect, test } from 'vitest';
import { changeKey } from '../../../src/core/writing/keyChanges.ts';
import { safetyNumber } from '../../../src/crypto/safetyNumber.ts';
import { Backups } from '../../../src/server/app/Backups.ts';
import { renderApp } from '../../support/render.tsx';
import { keysOf, world } from '../../support/world.ts';

const press = async (user, name, scope = screen) => user.click(await scope.findByRole('button', { name }));
const inDialog = async () => within(await screen.findByRole('dialog'));

test('a pasted key is explained until it can be used, and then becomes the user’s', async () => {
  const w = await world([]);
  const { publicKey, privateKey } = await keysOf('ada');
  const { user } = renderApp(w);
  await user.type(await screen.findByRole('textbox', { name: 'Username' }), 'Ada');
  await user.click(screen.getByText('Key options'));
  await user.click(screen.getByRole('radio', { name: 'Bring my own' }));
  async function submit(key, cause) {
    await user.clear(screen.getByRole('textbox', { name: 'Private key' }));
    await user.paste(key);
    await press(user, 'Create user');
    await expect.poll(() => screen.queryByRole('alert')?.textContent).toContain(cause);
  }
  await submit(publicKey, 'This is a public key');
  await submit(
    createPrivateKey(privateKey).export({
      type: 'pkcs1',
      format: 'pem',
      cipher: 'aes-128-cbc',
      passphrase: 'sesame',
    }),
    'needs its passphrase',
  );
  await user.type(screen.getByLabelText(/key’s passphrase/), 'sesame{Enter}');
  await expect.poll(async () => (await w.server.getPublicKeys()).get('Ada')).toBe(publicKey);
});

test('a contact is marked as verified by safety number, until their key changes', async () => {
  const w = await world();
  const { user } = renderApp(w, { as: 'alice', hash: `#/contact/${w.ids.bob}` });
  expect(await screen.findByText(safetyNumber(w.ids.alice, w.ids.bob).join(' '))).toBeVisible();
  expect(screen.getByRole('img', { name: /QR code/ })).toBeVisible();
  await press(user, 'Mark as verified');
  await screen.findByText('You have confirmed this contact.');
  await changeKey(w.core, w.party('bob'), { next: await keysOf('bob, later') });
  expect(await screen.findByText(/has changed since you confirmed them/)).toBeVisible();
});

test('a key is replaced, and then revoked for good, from the settings', async () => {
  const w = await world();
  const { user } = renderApp(w, { as: 'alice', hash: '#/settings' });
  await press(user, 'Replace key');
  await press(user, 'Replace', await inDialog());
  await screen.findByText('Replaced');
  await press(user, 'Revoke key');
  await user.click(screen.getByRole('checkbox', { name: 'Go on with a new key' }));
  await press(user, 'Revoke', await inDialog());
  await screen.findByText('Revoked');
  await user.click(screen.getByRole('link', { name: /^bob/ }));
  expect(await screen.findByText(/Your key is revoked/)).toBeVisible();
  expect(screen.queryByRole('textbox', { name: 'Message' })).toBeNull();
});

test('ticks appear when the receiver has read, and receipts can be turned off', async () => {
  const w = await world();
  await w.alice.sendTextMessage('hello', 'bob');
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  await screen.findByRole('article');
  expect(screen.queryByRole('img', { name: 'Read' })).toBeNull();
  await w.read('bob', 'alice');
  await screen.findByRole('img', { name: 'Read' });
  location.hash = '#/settings';
  await user.click(await screen.findByRole('checkbox', { name: /Sign a receipt/ }));
  await expect.poll(async () => (await w.core.directory.row(w.ids.alice)).receipts).toBe(false);
});

test('someone with messages and no backup is reminded, and removal asks first and offers one', async () => {
  const w = await world();
  await w.alice.sendTextMessage('hello', 'bob');
  const { user } = renderApp(w, { as: 'alice', hash: '#/settings' });
  await press(user, 'Remind me in a week');
  expect(screen.queryByRole('button', { name: 'Back up now' })).toBeNull();
  await press(user, 'Remove this user');
  expect((await inDialog()).getByRole('button', { name: 'Back up first' })).toBeVisible();
  expect(await w.server.getUsers()).toHaveLength(3);
  await press(user, 'Remove', await inDialog());
  await user.click(await screen.findByRole('link', { name: /^alice.*hello/ }));
  expect(await screen.findByText(/no longer in this browser/)).toBeVisible();
});

test('a change of key that is under way offers no way out that would not stop it', async () => {
  const w = await world();
  const { user } = renderApp(w, { as: 'alice', hash: '#/settings' });
  await press(user, 'Replace key');
  let release;
  void w.store.exclusive(() => new Promise((resolve) => (release = resolve)));
  const dialog = await inDialog();
  await press(user, 'Replace', dialog);
  for (const name of ['Cancel', 'Close']) expect(dialog.getByRole('button', { name })).toBeDisabled();
  release();
  await expect.poll(() => screen.queryByRole('dialog')).toBeNull();
});

test('locked data shows the lock screen, also when Web Storage has forgotten that there is any', async () => {
  const w = await world();
  await w.core.vault.setPassphrase({ next: 'correct horse' });
  w.core.lock();
  localStorage.clear();
  renderApp(w);
  expect(await screen.findByRole('heading', { name: 'Locked' })).toBeVisible();
});

test('restoring an older backup does not make the last one seem older', async () => {
  const { server, store } = await world();
  for (const time of ['2020-02-01T00:00:00.000Z', '2020-01-01T00:00:00.000Z'])
    await new Backups(server).note({ time, keys: [] });
  expect((await store.get('settings', 'backup')).value.time).toBe('2020-02-01T00:00:00.000Z');
});
