import { screen, within } from '@testing-library/react';
import { expect, test } from 'vitest';
import { setRelation } from '../../../src/core/identity/choices.ts';
import { sampleIds } from '../../../src/ui/session/people/sampleUsers.ts';
import { renderApp } from '../../support/render.tsx';
import { world } from '../../support/world.ts';

test('the first run says that messages can be proved, and one user is no dead end', async () => {
  const { user } = renderApp(await world([]));
  expect(await screen.findByText(/can be proved to others/)).toBeVisible();
  await user.type(screen.getByRole('textbox', { name: 'Username' }), 'Ada{Enter}');
  await user.click(await screen.findByRole('button', { name: 'Add someone to talk to' }));
  expect(screen.getByRole('dialog', { name: 'Add user' })).toHaveTextContent('can be proved to others');
});

test('the sample conversation is really signed and stored, says what it is, and goes at one press', async () => {
  const w = await world([]);
  const { user } = renderApp(w);
  await user.click(await screen.findByRole('button', { name: 'Try a sample conversation' }));
  await expect.poll(() => screen.queryAllByRole('button', { name: 'Verified' })).toHaveLength(5);
  expect(await w.server.getMessages()).toHaveLength(5);
  await screen.findByText(/This is a sample/);
  await user.click(screen.getByRole('button', { name: 'Remove the sample' }));
  await screen.findByRole('textbox', { name: 'Username' });
  expect(await w.core.directory.all()).toEqual([]);
  expect(await w.server.getMessages()).toEqual([]);
  await expect.poll(() => screen.queryByText(/has deleted the users/)).toBeNull();
});

test('removing the sample spares real users, and one of its own who has met a real person', async () => {
  const w = await world();
  sampleIds.set(`${w.ids.alice} ${w.ids.bob}`);
  await setRelation(w.core, w.ids.alice, 'f'.repeat(64), 'accepted');
  const { user } = renderApp(w, { as: 'carol' });
  await user.click(await screen.findByRole('button', { name: 'Remove the sample' }));
  await expect.poll(() => sampleIds.get()).toBeUndefined();
  expect((await w.core.directory.all()).map(({ name }) => name)).toEqual(['alice', 'carol']);
});

test.each([
  ['ALICE', 'There is already a user named “alice”.'],
  ['\u202E', 'A name cannot hold control characters or text-direction marks.'],
])('the name %j is refused with the cause, and stays in the field', async (name, cause) => {
  const { user } = renderApp(await world());
  await user.click(await screen.findByRole('button', { name: 'Add user' }));
  await user.type(screen.getByRole('textbox', { name: 'Username' }), `${name}{Enter}`);
  expect(await screen.findByRole('alert')).toHaveTextContent(cause);
  expect(screen.getByRole('textbox', { name: 'Username' })).toHaveValue(name);
});

test('names that look alike get a warning on the newcomer, and both are shown with fingerprints', async () => {
  const w = await world(['alice', 'Mark', 'M\u0430rk']);
  renderApp(w, { as: 'alice', chat: 'M\u0430rk' });
  expect(await screen.findByText(/looks like another user/)).toBeVisible();
  const list = screen.getByRole('navigation', { name: 'Conversations' });
  for (const name of ['Mark', 'M\u0430rk'])
    expect(within(list).getByText(w.ids[name].slice(0, 8))).toBeVisible();
});

test('the list puts the latest chat first, with its preview, time and unread count', async () => {
  const w = await world();
  renderApp(w, { as: 'alice' });
  await screen.findByRole('link', { name: /bob.*No messages yet/ });
  await w.carol.sendTextMessage('first', 'alice');
  await w.carol.sendTextMessage('second', 'alice');
  const link = await screen.findByRole('link', { name: /^carol.*second.*\d:\d\d.*2\s*unread/ });
  expect(within(screen.getByRole('navigation')).getAllByRole('link')[0]).toBe(link);
});
