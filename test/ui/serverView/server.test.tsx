import { screen, within } from '@testing-library/react';
import { expect, test } from 'vitest';
import { renderApp } from '../../support/render.tsx';
import { keysOf, world } from '../../support/world.ts';

async function openServer(tab) {
  const w = await world();
  await w.alice.sendTextMessage('first', 'bob');
  await w.bob.sendTextMessage('second', 'alice');
  await w.carol.sendTextMessage('third', 'bob');
  return { w, ...renderApp(w, { hash: `#/server/${tab}` }) };
}

test('messages are filtered by sender, receiver or chat, and sorted by time', async () => {
  const { user } = await openServer('messages');
  const list = await screen.findByRole('list', { name: 'Stored messages' });
  const shown = () => list.textContent.match(/first|second|third/g);
  const choose = (name, option) => user.selectOptions(screen.getByRole('combobox', { name }), option);
  await expect.poll(shown).toEqual(['third', 'second', 'first']);
  await choose('Sort by time', 'Oldest first');
  await expect.poll(shown).toEqual(['first', 'second', 'third']);
  await choose('Show', 'One chat');
  await expect.poll(shown).toEqual(['first', 'second']);
  await choose('Show', 'From a user');
  await expect.poll(shown).toEqual(['first']);
  await choose('Show', 'To a user');
  await choose('To', 'bob');
  await expect.poll(shown).toEqual(['first', 'third']);
});

test('users are listed with their public keys', async () => {
  await openServer('users');
  await screen.findByRole('heading', { name: 'carol' });
  expect(screen.getByRole('tabpanel').textContent).toContain((await keysOf('carol')).publicKey);
});

test('each cheat is refused by the real Server, and then listed with its reason', async () => {
  const { w, user } = await openServer('cheat');
  for (const [form, button, code] of [
    ['Alter the text', 'Submit altered text', 'body-changed'],
    ['Pose as another user', 'Submit forgery', 'wrong-key'],
    ['Replay it', 'Replay', 'replay'],
  ]) {
    const card = within(await screen.findByRole('form', { name: form }));
    await user.click(card.getByRole('button', { name: button }));
    expect(await card.findByRole('alert')).toHaveTextContent(new RegExp(`^Refused.*${code}$`));
  }
  expect(w.codes()).toEqual(['body-changed', 'wrong-key', 'replay']);
  expect(await w.server.getMessages()).toHaveLength(3);
  await user.click(screen.getByRole('tab', { name: 'Refused' }));
  expect(await screen.findAllByText(/^(body-changed|wrong-key|replay)$/)).toHaveLength(3);
});
