import { screen, within } from '@testing-library/react';
import { expect, test } from 'vitest';
import { Choices } from '../../../src/server/app/Choices.ts';
import { renderApp } from '../../support/render.tsx';
import { about, text, world } from '../../support/world.ts';

test('a blocked chat goes to the end of the list, marked, even if it is pinned', async () => {
  const w = await world();
  await w.post('carol', 'alice', text('hello'));
  await w.post('bob', 'alice', text('spam'));
  await w.store.write([
    { table: 'users', put: { ...(await w.core.directory.row(w.ids.bob)), local: false } },
  ]);
  const choices = new Choices(w.server, w.ids.alice);
  await choices.setPinned(w.chat('alice', 'bob'), true);
  await choices.setRelation(w.ids.bob, 'blocked');
  renderApp(w, { as: 'alice' });
  const row = await screen.findByRole('link', { name: /^bob\s*Blocked/ });
  expect(within(row.closest('nav')).getAllByRole('link').at(-1)).toBe(row);
});

test('a signed answer names its signer, settles its request, and is told from typed words in the list', async () => {
  const w = await world();
  const team = await w.alice.createGroup('Team', ['bob']);
  const asked = await team.send({ text: 'order', approval: true });
  const his = await w.bob.chat('Team');
  await his.send({ text: 'one moment' });
  await his.answer(asked, 'approved');
  await w.post('carol', 'alice', text('Approved signed answer'));
  renderApp(w, { as: 'alice', hash: `#/chat/${team.id}` });
  const answer = (await screen.findByText('· signed answer')).closest('article');
  expect(within(answer).getByText('bob')).toBeInTheDocument();
  expect(await screen.findByRole('group', { name: 'Approval' })).toHaveTextContent(/^\s*Request approved/);
  const [signed, typed] = await Promise.all(
    [/^Team.*Approved/, /^carol.*Approved/].map((name) => screen.findByRole('link', { name })),
  );
  expect(signed).toHaveAccessibleDescription('Signed answer');
  expect(typed).not.toHaveAccessibleDescription();
  expect([signed, typed].map((row) => !!row.querySelector('.lucide-stamp'))).toEqual([true, false]);
});

test('deleting warns of this chat’s open requests, and a later answer is not called void', async () => {
  const w = await world();
  const id = await w.post('alice', 'bob', text('Pay 10?', { approval: true }));
  await w.post('alice', 'carol', text('Pay 20?', { approval: true }));
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  await user.click(await screen.findByRole('button', { name: 'Chat menu' }));
  await user.click(await screen.findByRole('menuitem', { name: 'Delete chat' }));
  await screen.findByText(/^1 request for approval is still open/);
  await screen.findByText(/You lose/);
  await user.click(screen.getByRole('button', { name: 'Delete' }));
  await expect.poll(() => screen.queryByRole('dialog')).toBeNull();
  await w.post('bob', 'alice', about(id, 'answer', { answer: 'approved' }));
  await user.click(await screen.findByRole('link', { name: /Answered a message that you deleted/ }));
  await screen.findByText('This answers a message that you deleted.');
  expect(screen.queryByText(/does not count/)).toBeNull();
});

test('Back closes the search', async () => {
  const { user } = renderApp(await world(), { as: 'alice' });
  await user.type(await screen.findByRole('searchbox'), 'b');
  const results = await screen.findByRole('region', { name: 'Search results' });
  await expect.poll(() => history.state?.layers).toBe(1);
  history.back();
  await expect.poll(() => results.isConnected).toBe(false);
});

test('a request that waits is named in the list, and its card leads to the answer', async () => {
  const w = await world();
  await w.post('bob', 'alice', text('Pay 10?', { approval: true }));
  await w.post('alice', 'carol', text('Pay 20?', { approval: true }));
  const { user } = renderApp(w, { as: 'alice', hash: '#/approvals/me' });
  await screen.findByRole('link', { name: /^bob.*For approval\s*:\s*Pay 10/ });
  await screen.findByRole('link', { name: /^carol.*You\s*:\s*Pay 20/ });
  await user.click(await screen.findByRole('link', { name: 'Answer' }));
  await screen.findByRole('button', { name: 'Approve' });
});
