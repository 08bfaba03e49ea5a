import { screen, within } from '@testing-library/react';
import { expect, test } from 'vitest';
import { createGroup } from '../../../src/core/groups/createGroup.ts';
import { setRelation } from '../../../src/core/identity/choices.ts';
import { readChat } from '../../../src/core/stored/chats.ts';
import { deliveriesPrefix, NO_PROGRESS, saveProgress } from '../../../src/core/stored/deliveries.ts';
import { markRead } from '../../../src/core/writing/receipts.ts';
import { sha256 } from '../../../src/crypto/sha256.ts';
import { renderApp } from '../../support/render.tsx';
import { about, file, text, world } from '../../support/world.ts';

const UNREACHED = 'The relay at relay.example cannot be reached.';
const FULL = 'A receiver’s mailbox is full.';

const bubble = async (words) =>
  (await within(await screen.findByRole('log')).findByText(words, { selector: '.bubble-text' })).closest(
    'article',
  );
const marked = async (words, name) => within(await bubble(words)).findByRole('img', { name });
const shows = (element, words) => expect.poll(() => element.textContent).toMatch(words);
const notes = () =>
  within(screen.getByRole('log'))
    .queryAllByRole('status')
    .filter((each) => each.textContent);

async function open(user, words, item = undefined) {
  const message = within(await bubble(words));
  await user.click(message.getByRole('button', { name: item ? 'Message actions' : 'Verified' }));
  if (item) await user.click(await message.findByRole('menuitem', { name: item }));
  return screen.findByRole('dialog');
}

/** From now on these users are on other devices. */
async function leave(w, ...names) {
  for (const name of names) {
    await w.store.write([
      { table: 'users', put: { ...(await w.core.directory.row(w.ids[name])), local: false } },
    ]);
    await setRelation(w.core, w.ids.alice, w.ids[name], 'accepted');
  }
}

/** Notes, as sync does, how far all that Alice has written so far has got to someone. */
async function reach(w, chat, to, stage, trouble = undefined) {
  const { length, heads } = await readChat(w.store, chat);
  const all = Object.fromEntries(Object.entries(heads).map(([chain, { seq }]) => [chain, seq]));
  await saveProgress(w.core, deliveriesPrefix(w.ids.alice, chat) + (w.ids[to] ?? to), {
    ...NO_PROGRESS,
    sent: stage === 'waiting' ? 0 : length,
    confirmed: stage === 'delivered' ? all : {},
    trouble,
  });
}

async function team(others, strangers = []) {
  const w = await world(['alice', ...others]);
  const id = await createGroup(w.core, w.party('alice'), 'Team', [...others.map(w.party), ...strangers]);
  await w.post('alice', id, text('Lunch?'));
  const read = (name) =>
    markRead(w.core, { from: w.party(name), to: { id, name: 'Team', roster: null } }, Infinity);
  return { w, id, read, render: () => renderApp(w, { as: 'alice', hash: `#/chat/${id}` }) };
}

test('a group’s mark says how many have the message, and its details say who', async () => {
  const { w, id, read, render } = await team(['bob', 'carol', 'dave']);
  await read('bob');
  await leave(w, 'bob', 'carol', 'dave');
  await reach(w, id, 'carol', 'sent');
  const { user } = render();
  expect(await marked('Lunch?', 'Read by 1 of 3')).toHaveTextContent('1/3');
  const details = await open(user, 'Lunch?');
  await shows(details, /Waiting · 1.*dave.*Sent · 1.*carol.*Read · 1.*bob/);

  await reach(w, id, 'carol', 'delivered');
  const mark = await marked('Lunch?', 'Delivered to 2 of 3, read by 1');
  expect([mark.textContent, mark.dataset.stage]).toEqual(['2/3', 'delivered']);
  await shows(details, /Delivered · 1.*carol/);
});

test('a member who uses this browser has the message from the start', async () => {
  const { w, render } = await team(['bob', 'carol']);
  await leave(w, 'carol');
  const { user } = render();
  await marked('Lunch?', 'Delivered to 1 of 2');
  await shows(await open(user, 'Lunch?'), /They use this browser.*bob/);
});

test('255 receivers are folded by stage, and those who are held up come first', async () => {
  const strangers = await Promise.all(
    Array.from({ length: 255 }, async (_, n) => ({ id: await sha256(String(n)), name: `member ${n}` })),
  );
  const { w, id, render } = await team([], strangers);
  for (const [n, each] of strangers.entries())
    await (n < 4 ? reach(w, id, each.id, 'waiting', FULL) : reach(w, id, each.id, 'delivered'));
  const { user } = render();
  await marked('Lunch?', 'Delivered to 251 of 255');
  await shows(notes()[0], `Not sent to 4 members yet. ${FULL}`);
  await user.click(screen.getByRole('button', { name: 'Show who' }));
  const [waiting, delivered] = within(await screen.findByRole('region', { name: 'Delivery' })).getAllByRole(
    'group',
  );
  expect(waiting).toHaveTextContent(/Waiting · 4.*mailbox is full.*member 0.*member 3/);
  expect(delivered.querySelectorAll('li')).toHaveLength(6);
  await user.click(within(delivered).getByRole('button', { name: 'Show all 251' }));
  expect(delivered.querySelectorAll('li')).toHaveLength(251);
});

test('why messages wait is said once, under the newest, until they go', async () => {
  const w = await world(['alice', 'bob']);
  const chat = w.chat('alice', 'bob');
  for (const words of ['One', 'Two']) await w.post('alice', 'bob', text(words));
  await w.post('bob', 'alice', text('Hello?'));
  await leave(w, 'bob');
  await reach(w, chat, 'bob', 'waiting', UNREACHED);
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  await marked('Two', 'Waiting');
  expect(notes()).toEqual([(await bubble('Two')).nextElementSibling]);
  expect(notes()[0]).toHaveTextContent(`Not sent yet. ${UNREACHED}`);
  await shows(await open(user, 'One'), UNREACHED);

  await reach(w, chat, 'bob', 'sent');
  await marked('Two', 'Sent');
  expect(document.body).not.toHaveTextContent(UNREACHED);
});

test('offline, a message is said to wait, on the screen and to a screen reader, until it has gone', async () => {
  const w = await world();
  await w.post('bob', 'alice', text('Hello?'));
  await leave(w, 'bob');
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  await bubble('Hello?');
  await user.type(screen.getByRole('textbox', { name: 'Message' }), 'Here{Enter}');
  expect(await marked('Here', 'Waiting')).toHaveTextContent('Waiting');
  const spoken = document.querySelector('.timeline [aria-live=polite]');
  await shows(spoken, /^Waiting on this device$/);
  await reach(w, w.chat('alice', 'bob'), 'bob', 'sent');
  await shows(spoken, /^Sent$/);
});

test('in a group it says for whom, though others have the message', async () => {
  const { w, id, render } = await team(['bob', 'carol', 'dave']);
  await leave(w, 'bob', 'carol', 'dave');
  await reach(w, id, 'bob', 'sent');
  await reach(w, id, 'carol', 'waiting', UNREACHED);
  await reach(w, id, 'dave', 'waiting', '<b>No</b>');
  render();
  await marked('Lunch?', 'Sent to 1 of 3, not delivered yet');
  expect(notes()).toHaveLength(1);
  expect(notes()[0]).toHaveTextContent(`Not sent to carol yet. ${UNREACHED}`);
  expect(notes()[0]).toHaveTextContent('Not sent to dave yet. <b>No</b>');
});

test('an edit that has not left is not marked as sent', async () => {
  const w = await world(['alice', 'bob']);
  const id = await w.post('alice', 'bob', text('At 5'));
  await leave(w, 'bob');
  await reach(w, w.chat('alice', 'bob'), 'bob', 'sent');
  await w.post('alice', 'bob', about(id, 'edit', { text: 'At 6' }));
  renderApp(w, { as: 'alice', chat: 'bob' });
  await marked('At 6', 'Waiting');
});

test('erasing shows the message, and warns only while some member may lack it', async () => {
  const { w, id, render } = await team(['bob', 'carol']);
  await leave(w, 'bob', 'carol');
  const dialog = await open(render().user, 'Lunch?', /^Erase/);
  await shows(dialog, /alice · .*Lunch\?.*It has not been delivered yet/);
  await reach(w, id, 'bob', 'delivered');
  await shows(dialog, '1 of 2 receivers may not have it yet');
  await reach(w, id, 'carol', 'delivered');
  await expect.poll(() => dialog.textContent).not.toMatch('Erasing does not stop it');
});

test('erasing someone else’s file names it and its sender', async () => {
  const w = await world(['alice', 'bob']);
  await w.post('bob', 'alice', file('lease.pdf', 'terms', { text: 'Here' }));
  const dialog = await open(renderApp(w, { as: 'alice', chat: 'bob' }).user, 'Here', /^Erase/);
  expect(within(dialog).getByRole('blockquote')).toHaveTextContent(/bob · .*lease\.pdf/);
  expect(dialog).not.toHaveTextContent('Erasing does not stop it');
});
