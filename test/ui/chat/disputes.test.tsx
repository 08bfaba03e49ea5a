import { screen, within } from '@testing-library/react';
import { expect, test } from 'vitest';
import { createGroup } from '../../../src/core/groups/createGroup.ts';
import { inspect } from '../../../src/core/reading/inspection.ts';
import { findEntry } from '../../../src/core/stored/entries.ts';
import { standBy } from '../../../src/core/writing/disputes.ts';
import { erase } from '../../../src/core/writing/erasing.ts';
import { changeKey } from '../../../src/core/writing/keyChanges.ts';
import { changeDevice, disown, fork, receive, signOnly } from '../../support/disowning.ts';
import { renderApp } from '../../support/render.tsx';
import { about, keysOf, text, world } from '../../support/world.ts';

const RECEIPT = { type: 'receipt', fields: { status: 'read' } };
const two = () => world(['alice', 'bob']);
const log = async () => within(await screen.findByRole('log'));
const bubble = async (words) =>
  (await (await log()).findByText(words, { selector: '.bubble-text' })).closest('article');
const press = async (user, name, scope = document.body) =>
  user.click(await within(scope).findByRole('button', { name }));
const shows = (element, words) => expect.poll(() => element.textContent).toMatch(words);
const routeOf = (w, from, to) => ({ from: w.party(from), to: w.party(to) });

async function stillDisputed(w) {
  const entries = await inspect(w.core, await w.store.list('entries'));
  return entries.flatMap(({ verified: v }) => (v.dispute ? (v.content.text ?? v.content.kind) : []));
}

test('a dispute appears in an open chat with the key record, and goes with the affirmation', async () => {
  const w = await two();
  const id = await w.post('bob', 'alice', text('I owe you 50'));
  await w.post('alice', 'bob', text('Noted', { replyTo: id }));
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  const [message, reply] = [await bubble('I owe you 50'), await bubble('Noted')];
  await within(message).findByRole('button', { name: 'Verified' });

  await disown(w, 'bob');
  await press(user, 'Disputed', message);
  expect(within(message).queryByRole('button', { name: 'Verified' })).toBeNull();
  await shows(reply, /Disputed I owe you 50/);
  const details = await screen.findByRole('dialog');
  expect(details).toHaveTextContent(
    /signature holds.*Arrived here.*\d:\d\d.*Disowned.*by the signer’s clock/,
  );
  expect(details).not.toHaveTextContent('stands by');

  await standBy(w.core, routeOf(w, 'bob', 'alice'), id);
  await shows(details, 'Its owner stands by this message');
  await expect.poll(() => screen.queryAllByText(/Disputed/)).toEqual([]);
});

test('the list, search, the export picker and the Server view mark it', async () => {
  const w = await two();
  const id = await w.post('bob', 'alice', text('I owe you 50'));
  await w.store.write([{ table: 'entries', put: { ...(await findEntry(w.store, id)), arrived: undefined } }]);
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  await screen.findByRole('link', { name: /I owe you/ });
  await disown(w, 'bob');
  await screen.findByRole('link', { name: /Disputed I owe you/ });
  await press(user, 'Chat menu');
  await user.click(screen.getByRole('menuitem', { name: /^Export/ }));
  await screen.findByRole('checkbox', { name: /Disputed I owe you/ });
  await press(user, 'Close');
  await user.type(screen.getByRole('searchbox'), 'owe');
  await shows(await screen.findByRole('region', { name: 'Search results' }), /Disputed I owe you/);
  await user.click(screen.getByRole('link', { name: 'Server' }));
  await user.click(await screen.findByRole('tab', { name: 'Messages' }));
  await press(user, 'Disputed', await screen.findByRole('list', { name: 'Stored messages' }));
  await shows(await screen.findByRole('dialog'), 'The time was not recorded');
});

test('a disputed change of a group is marked', async () => {
  const w = await two();
  const team = await createGroup(w.core, w.party('bob'), 'Team', [w.party('alice')]);
  await disown(w, 'bob');
  renderApp(w, { as: 'alice', hash: `#/chat/${team}` });
  expect(await (await log()).findByRole('note')).toHaveTextContent(/created the group.*Disputed/);
});

test('a disputed edit says so, and a disputed withdrawal hides nothing', async () => {
  const w = await two();
  const ids = [await w.post('bob', 'alice', text('Pay 10')), await w.post('bob', 'alice', text('I agree'))];
  await changeDevice(w);
  const stolen = [await signOnly(w, 'bob', 'alice', about(ids[0], 'edit', { text: 'Pay 1000' }))];
  await changeDevice(w);
  stolen.push(await signOnly(w, 'bob', 'alice', about(ids[1], 'withdraw')));
  await changeKey(w.core, w.party('bob'), { next: await keysOf('bob, later'), revoke: w.ids.bob });
  for (const envelope of stolen) await receive(w, envelope);

  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  expect(await bubble('I agree')).toHaveTextContent(/withdrawal is disputed.*Disputed/);
  const edited = await bubble('Pay 1000');
  expect(edited).toHaveTextContent('These words are from a disputed edit');
  await press(user, 'Show all versions', edited);
  const versions = within(await screen.findByRole('dialog')).getAllByRole('listitem');
  expect(versions.map((each) => /Disputed/.test(each.textContent))).toEqual([false, true]);
  await press(user, 'Close');
  await press(user, 'Disputed', edited);
  await shows(await screen.findByRole('dialog'), /does not stand by an edit.*revoked/);
});

test('standing by a message covers what came before and its receipts, and no later words', async () => {
  const w = await two();
  const long = `${'terms '.repeat(900)}end`;
  for (const payload of [text(long), text('second'), RECEIPT, RECEIPT, text('third'), RECEIPT])
    await w.post('alice', 'bob', payload);
  await disown(w, 'alice');
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  await press(user, 'Message actions', await bubble('second'));
  await user.click(screen.getByRole('menuitem', { name: 'Stand by this' }));
  const dialog = await screen.findByRole('dialog');
  expect(dialog).toHaveTextContent(/(terms ){900}end.*second.*2 read receipts.*someone else.*final/);
  expect(dialog).not.toHaveTextContent('third');
  expect(await stillDisputed(w)).toHaveLength(6);
  await press(user, 'Stand by it', dialog);
  await expect.poll(() => stillDisputed(w)).toEqual(['third', 'receipt']);
});

test('the notice takes one device at a time, so a thief’s words can stay disputed', async () => {
  const w = await two();
  await w.post('alice', 'bob', text('stolen'));
  await changeDevice(w);
  await w.post('alice', 'bob', RECEIPT);
  await disown(w, 'alice');
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  await press(user, 'Review');
  const dialog = await screen.findByRole('dialog');
  expect(dialog).toHaveTextContent(/Device 1 of 2.*stolen/);
  await press(user, 'Skip this device');
  await shows(dialog, /Device 2 of 2.*1 read receipt/);
  await press(user, 'Stand by it');
  await expect.poll(() => stillDisputed(w)).toEqual(['stolen']);
  await press(user, 'Hide for now');
  expect(screen.queryByRole('button', { name: 'Review' })).toBeNull();
});

test('standing by warns of words that it cannot show', async () => {
  const w = await two();
  const id = await w.post('alice', 'bob', text('gone'));
  await erase(w.core, (await findEntry(w.store, id)).order);
  await disown(w, 'alice');
  await press(renderApp(w, { as: 'alice', chat: 'bob' }).user, 'Review');
  expect(await screen.findByRole('dialog')).toHaveTextContent('covers something that cannot be shown');
});

test('two histories are named and compared, and the chat goes on', async () => {
  const w = await two();
  await w.post('bob', 'alice', text('hello'));
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  const before = await bubble('hello');
  await fork(w, 'bob', 'alice', RECEIPT, text('I never agreed'));
  await shows(await bubble('I never agreed'), 'one of two histories');
  expect(before).not.toHaveTextContent('two histories');
  expect(await screen.findByText(/signed two different histories/)).toHaveTextContent(/^bob /);
  await press(user, 'Compare them');
  expect(await screen.findByRole('region', { name: 'One history' })).toHaveTextContent('Read receipt');
  expect(screen.getByRole('region', { name: 'The other' })).toHaveTextContent('I never agreed');
  await press(user, 'Close');
  await user.type(screen.getByRole('textbox', { name: 'Message' }), 'I see{Enter}');
  await bubble('I see');
});

async function asked() {
  const w = await two();
  const id = await w.post('bob', 'alice', text('Pay 10?', { approval: true }));
  return { w, answer: (answer) => about(id, 'answer', { answer }) };
}
const approval = () => screen.findByRole('group', { name: 'Approval' });

test('a second answer says that it does not count, in the chat and in the list', async () => {
  const { w, answer } = await asked();
  for (const each of ['approved', 'declined']) await w.post('alice', 'bob', answer(each));
  renderApp(w, { as: 'bob', chat: 'alice' });
  expect(await approval()).toHaveTextContent('alice approved Their later answer does not count.');
  await (await log()).findByText(/reads “Declined”, but only the first answer counts/);
  expect((await (await log()).findByText(/signed answer/)).parentElement).toHaveTextContent('Approved');
  await screen.findByRole('link', { name: /An answer that does not count/ });
});

test('of two answers that nothing puts in order, neither is drawn as the answer', async () => {
  const { w, answer } = await asked();
  await fork(w, 'alice', 'bob', answer('approved'), answer('declined'));
  renderApp(w, { as: 'alice', chat: 'bob' });
  expect(await approval()).toHaveTextContent('You both approved and declined');
  await expect.poll(() => screen.queryAllByText('This answer does not count.')).toHaveLength(2);
  expect(screen.queryByText(/signed answer/)).toBeNull();
});

test('an answer that came without its content is neither a refusal nor erased', async () => {
  const { w, answer } = await asked();
  await receive(w, { ...(await signOnly(w, 'alice', 'bob', answer('approved'))), body: '' });
  renderApp(w, { as: 'bob', chat: 'alice' });
  expect(await approval()).toHaveTextContent('alice answered What they answered is not on this device.');
  await bubble('Arrived without its content');
  expect(screen.queryByText(/Erased/)).toBeNull();
});

test('someone whose only answer is disputed answers again, and is told if the request is disputed', async () => {
  const { w, answer } = await asked();
  await w.post('alice', 'bob', answer('approved'));
  await disown(w, 'alice');
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  await press(user, 'Decline');
  const dialog = await screen.findByRole('dialog');
  expect(dialog).not.toHaveTextContent('Disputed');
  await disown(w, 'bob');
  await shows(dialog, 'Disputed. bob does not stand by this request');
  await press(user, 'Decline', dialog);
  await shows(await approval(), /You approved DisputedYou declined/);
  expect(screen.queryByRole('button', { name: 'Approve' })).toBeNull();
});

test('an open chat follows when a late statement has its messages numbered anew', async () => {
  const [w, elsewhere] = [await two(), await two()];
  const envelopes = [];
  for (const words of ['one', 'two', 'three', 'four']) {
    envelopes.push(await signOnly(elsewhere, 'bob', 'alice', text(words)));
    await receive(elsewhere, envelopes.at(-1));
  }
  for (const index of [0, 2, 3]) await receive(w, envelopes[index], { from: 'backup', afterLoss: true });
  renderApp(w, { as: 'alice', chat: 'bob' });
  await bubble('four');
  await receive(w, envelopes[1]);
  await expect
    .poll(() => [...document.querySelectorAll('.bubble-text, .gap')].map((each) => each.textContent))
    .toEqual(['one', 'two', 'three', 'four']);
});

test('the versions of a message go when it is erased, even from an open dialog', async () => {
  const w = await two();
  const id = await w.post('bob', 'alice', text('secret'));
  await w.post('bob', 'alice', about(id, 'edit', { text: 'secret too' }));
  await press(renderApp(w, { as: 'alice', chat: 'bob' }).user, 'Edited');
  const dialog = await screen.findByRole('dialog');
  expect(dialog).toHaveTextContent('secret too');
  await erase(w.core, (await findEntry(w.store, id)).order);
  await expect.poll(() => dialog.textContent).not.toContain('secret');
});
