import { screen, within } from '@testing-library/react';
import { expect, test } from 'vitest';
import { createGroup } from '../../../src/core/groups/createGroup.ts';
import { Choices } from '../../../src/server/app/Choices.ts';
import { Records } from '../../../src/server/app/Records.ts';
import { renderApp } from '../../support/render.tsx';
import { about, text, world } from '../../support/world.ts';

const NICKNAME = 'Grumpy';
const shows = (element, words) => expect.poll(() => element.textContent).toMatch(words);
const list = () => screen.findByRole('navigation', { name: 'Conversations' });
const choicesOf = (w, name) => new Choices(w.server, w.ids[name]);

test('the header says whether a person is confirmed, and a seal never does', async () => {
  const w = await world();
  await w.post('bob', 'alice', text('Hello'));
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  const seal = await screen.findByRole('button', { name: 'Verified' });
  const header = screen.getByRole('heading', { name: 'bob' }).closest('a');
  expect(header).toHaveTextContent(/^bobNot confirmed$/);
  expect(document.body.textContent).not.toMatch(/verified|[0-9a-f]{4} ?[0-9a-f]{4}/i);
  expect(seal).toHaveAccessibleDescription(/^Signed and unchanged/);
  await user.click(seal);
  const details = await screen.findByRole('dialog');
  await shows(details, /Not confirmed. Anyone can choose any name.*Time.*technical check.*Fingerprint/);
  await choicesOf(w, 'alice').setVerified(w.ids.bob, w.ids.bob);
  await shows(header, /^bobConfirmed$/);
});

test('a nickname is set on the contact’s page, which keeps their own name, and is taken off there', async () => {
  const w = await world();
  const { user } = renderApp(w, { as: 'alice', hash: `#/contact/${w.ids.bob}` });
  await user.click(await screen.findByRole('button', { name: 'Add a nickname' }));
  await user.type(screen.getByRole('textbox', { name: 'Nickname' }), `${NICKNAME}{Enter}`);
  await shows(screen.getByRole('region', { name: 'Contact' }), /GrumpySigns as bob/);
  await within(await list()).findByRole('link', { name: /^Grumpy/ });
  await user.click(screen.getByRole('button', { name: 'Change nickname' }));
  await user.clear(screen.getByRole('textbox', { name: 'Nickname' }));
  await user.keyboard('{Enter}');
  await within(await list()).findByRole('link', { name: /^bob/ });
});

async function nicknamedInGroup() {
  const w = await world();
  await choicesOf(w, 'alice').setNickname(w.ids.bob, NICKNAME);
  const id = await createGroup(w.core, w.party('alice'), 'Team', [w.party('bob')]);
  return { w, id };
}

test('a nickname names its person all through a group, and is joined by their own name before an answer', async () => {
  const { w, id } = await nicknamedInGroup();
  const { user } = renderApp(w, { as: 'alice', hash: `#/chat/${id}` });
  await within(await list()).findByRole('link', { name: /^Team.*with “Grumpy”/ });
  await shows(await screen.findByRole('note'), /with “Grumpy”/);
  const asked = await w.post('bob', id, text('Buy it?', { approval: true }));
  await w.post('bob', id, about(asked, 'reaction', { emoji: '👍' }));
  await screen.findByRole('article', { name: /^Grumpy, / });
  await screen.findByRole('button', { name: '👍 from Grumpy' });
  await within(await list()).findByRole('link', { name: /^Team.*Grumpy ?:/ });
  expect(document.body).not.toHaveTextContent('bob');

  await user.click(screen.getByRole('button', { name: 'Approve' }));
  await shows(await screen.findByRole('dialog'), /Grumpy \(signs as bob\) asks/);
});

test('a nickname enters neither a roster nor a message', async () => {
  const { w, id } = await nicknamedInGroup();
  const { user } = renderApp(w, { as: 'alice', hash: `#/contact/${id}` });
  await user.click(await screen.findByRole('button', { name: 'Remove Grumpy' }));
  await user.click(screen.getByRole('button', { name: 'Remove' }));
  await screen.findByText('1 member');
  await user.click(within(await list()).getByRole('link', { name: /^Grumpy/ }));
  await user.type(await screen.findByRole('textbox', { name: 'Message' }), 'Sorry{Enter}');
  await within(screen.getByRole('log')).findByText('Sorry');
  const entries = await new Records(w.server).list(undefined, { newestFirst: true, limit: 20 });
  const signed = JSON.stringify(entries.map(({ verified }) => [verified.statement, verified.content]));
  expect(signed).toMatch(/Sorry.*"removed":\[\{[^}]*bob/);
  expect(signed).not.toContain(NICKNAME);
});

test('another user of the browser does not see the nickname, and a blocked chat is marked and goes last', async () => {
  const w = await world();
  await choicesOf(w, 'alice').setNickname(w.ids.bob, NICKNAME);
  await w.post('alice', 'carol', text('Buy now'));
  await w.store.write([
    { table: 'users', put: { ...(await w.core.directory.row(w.ids.alice)), local: false } },
  ]);
  await choicesOf(w, 'carol').setRelation(w.ids.alice, 'blocked');
  renderApp(w, { as: 'carol' });
  await shows(await list(), /^bob.*Note to self.*aliceBlocked/);
});

test('one’s own code and whole fingerprint are in the user’s menu, to copy', async () => {
  const w = await world(['alice']);
  const { user } = renderApp(w, { as: 'alice' });
  await user.click(await screen.findByRole('button', { name: /Switch user/ }));
  await user.click(await screen.findByRole('menuitem', { name: 'My code and fingerprint' }));
  expect((await screen.findByRole('dialog')).textContent.replaceAll(' ', '')).toContain(w.ids.alice);
  await user.click(screen.getByRole('button', { name: 'Copy fingerprint' }));
  expect(await navigator.clipboard.readText()).toBe(w.ids.alice);
});
