import { screen, within } from '@testing-library/react';
import { expect, test } from 'vitest';
import { sha256 } from '../../../src/crypto/sha256.ts';
import { takeTurn } from '../../../src/core/admission/submission.ts';
import { readChat } from '../../../src/core/stored/chats.ts';
import { Waiting } from '../../../src/sync/inbound/Waiting.ts';
import { CHUNK_BYTES } from '../../../src/sync/packet.ts';
import { receive, signOnly } from '../../support/disowning.ts';
import { renderApp } from '../../support/render.tsx';
import { about, file, text, world } from '../../support/world.ts';

const two = () => world(['alice', 'bob']);
const bubble = async (words) =>
  (await within(await screen.findByRole('log')).findByText(words, { selector: '.bubble-text' })).closest(
    'article',
  );
const shows = (element, words) => expect.poll(() => element.textContent).toMatch(words);
const press = async (user, name, scope = document.body) =>
  user.click(await within(scope).findByRole('button', { name }));

/** Bob's statement takes its place without its body, which `arrive` then brings. */
async function ahead(w, payload) {
  const whole = await signOnly(w, 'bob', 'alice', payload);
  const id = await receive(w, { ...whole, body: '', media: undefined }, { from: 'peer', coming: true });
  return { id, arrive: () => receive(w, whole) };
}

test('a file reads as arriving in the chat, the list and its details, and cannot be answered until it has', async () => {
  const w = await two();
  const { arrive } = await ahead(w, file('lease.pdf', 'terms', { approval: true }));
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  const message = await bubble('File still arriving…');
  await screen.findByRole('link', { name: /File still arriving/ });
  expect(screen.queryByRole('button', { name: 'Approve' })).toBeNull();
  await press(user, 'Message actions', message);
  expect((await screen.findAllByRole('menuitem')).map((item) => item.textContent)).toEqual([
    'Select',
    'Export as proof',
  ]);
  expect(screen.queryByRole('group', { name: 'React' })).toBeNull();
  await press(user, 'Verified', message);
  const details = await screen.findByRole('dialog');
  await shows(details, 'still arriving');

  await arrive();
  await shows(details, 'lease.pdf');
  await within(message).findByRole('button', { name: 'Approve' });
  await screen.findByRole('link', { name: /lease/ });
  expect(document.body).not.toHaveTextContent(/arriving|without its content/);
});

test('a file shows how much has come: above the composer until it has a place, and then there', async () => {
  const w = await two();
  const whole = await signOnly(w, 'bob', 'alice', file('lease.pdf', Buffer.alloc(4 * CHUNK_BYTES)));
  const waiting = new Waiting(w.core, w.ids.alice, w.chat('alice', 'bob'));
  const [id, sender] = [await sha256(whole.statement), w.ids.bob];
  const copy = { ...whole, id, sender, via: [sender], parsed: JSON.parse(whole.statement) };
  renderApp(w, { as: 'alice', chat: 'bob' });
  await w.store.write([await waiting.keep(copy)]);
  await waiting.keepChunk(copy, 0, new Uint8Array(CHUNK_BYTES));
  await shows(document.body, 'File on the way25% of 1.0 MB');
  await receive(w, { ...whole, body: '', media: undefined }, { from: 'peer', coming: true });
  await waiting.keepChunk(copy, 1, new Uint8Array(CHUNK_BYTES));
  await shows(await bubble('File still arriving…'), '50% of 1.0 MB');
  await expect.poll(() => screen.getAllByRole('progressbar', { name: 'Receiving' })).toHaveLength(1);
});

test('it is receipted only once it has come', async () => {
  const w = await two();
  const { arrive } = await ahead(w, file('lease.pdf', 'terms'));
  const chat = () => readChat(w.store, w.chat('alice', 'bob'));
  renderApp(w, { as: 'alice', chat: 'bob' });
  await expect.poll(async () => (await chat()).unread[w.ids.alice]).toBeUndefined();
  expect((await chat()).receipts).toEqual({});
  await arrive();
  await expect.poll(async () => (await chat()).receipts[w.ids.alice]).toBeDefined();
});

test('a request that replies to it quotes it as arriving, and can be approved once it has', async () => {
  const w = await two();
  const { id, arrive } = await ahead(w, file('lease.pdf', 'terms'));
  await w.post('bob', 'alice', text('Sign this?', { replyTo: id, approval: true }));
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  const request = await bubble('Sign this?');
  await shows(request, 'File still arriving');
  await press(user, 'Approve', request);
  const dialog = await screen.findByRole('dialog');
  await shows(dialog, /In reply to bob.*File still arriving.*You can approve once/);
  expect(within(dialog).getByRole('button', { name: 'Approve' })).toBeDisabled();

  await arrive();
  await shows(request, 'lease.pdf');
  await expect.poll(() => within(dialog).getByRole('button', { name: 'Approve' }).disabled).toBe(false);
});

test('an edit that is arriving halts an answer, and then takes the place of the old words', async () => {
  const w = await two();
  const id = await w.post('bob', 'alice', text('Pay 50?', { approval: true }));
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  await press(user, 'Approve');
  const dialog = await screen.findByRole('dialog');
  const { arrive } = await ahead(w, about(id, 'edit', { text: 'Pay 500?' }));
  await shows(dialog, 'the new version is still arriving');
  await bubble('Message still arriving…');
  await screen.findByRole('link', { name: /still arriving/ });

  await arrive();
  await bubble('Pay 500?');
  await screen.findByRole('link', { name: /Pay 500/ });
  await within(dialog).findByRole('button', { name: 'Read the new version' });
});

test('an answer that is arriving says so on its request', async () => {
  const w = await two();
  const id = await w.post('alice', 'bob', text('Pay 50?', { approval: true }));
  const { arrive } = await ahead(w, about(id, 'answer', { answer: 'approved' }));
  renderApp(w, { as: 'alice', chat: 'bob' });
  const approval = await screen.findByRole('group', { name: 'Approval' });
  await shows(approval, 'bob answered Their answer is still arriving.');
  await arrive();
  await shows(approval, 'bob approved');
});

test('a body that its author does not supply reads as never having come', async () => {
  const w = await two();
  const { id } = await ahead(w, text('Lost'));
  renderApp(w, { as: 'alice', chat: 'bob' });
  await bubble('Message still arriving…');
  await takeTurn(w.core, async ({ staging }) => {
    await staging.amend(id, { coming: undefined });
    await staging.commit();
  });
  await bubble('Arrived without its content');
});
