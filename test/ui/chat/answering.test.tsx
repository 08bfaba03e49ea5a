import { fireEvent, screen, within } from '@testing-library/react';
import { expect, test, vi } from 'vitest';
import { createGroup } from '../../../src/core/groups/createGroup.ts';
import { updateUser } from '../../../src/core/identity/choices.ts';
import { findMessage } from '../../../src/core/reading/timeline.ts';
import { bodyLabel } from '../../../src/core/stored/entries.ts';
import { erase } from '../../../src/core/writing/erasing.ts';
import { CountersignError } from '../../../src/error.ts';
import { renderApp } from '../../support/render.tsx';
import { about, file, text, world } from '../../support/world.ts';

const request = (words, more = {}) => text(words, { approval: true, ...more });
/** Too large to be checked when its row is read. */
const large = () => file('contract.pdf', 'x'.repeat(1_000_001), { approval: true });

/** Bob asks, and Alice has his chat open. */
async function asked(payload, prepare = undefined) {
  const w = await world();
  const id = await w.post('bob', 'alice', typeof payload === 'function' ? await payload(w) : payload);
  await prepare?.(w, id);
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  return { w, id, user };
}

async function open(user, name = 'Approve') {
  await user.click(await screen.findByRole('button', { name }));
  const dialog = await screen.findByRole('dialog', { name: `${name} this request?` });
  return { dialog, confirm: () => within(dialog).queryByRole('button', { name }) };
}

const usable = (confirm) => expect.poll(() => confirm()?.disabled).toBe(false);
const closed = () => expect.poll(() => screen.queryByRole('dialog')).toBeNull();
const entryOf = (w, id) => findMessage(w.core, w.view('alice', 'bob'), id);

async function answers(w) {
  const rows = await w.store.list('entries');
  return rows.map(({ statement }) => JSON.parse(statement)).filter(({ type }) => type === 'answer');
}

test.each([
  ['Approve', 'approved'],
  ['Decline', 'declined'],
])('%s first shows all of the text, and signs once however often it is confirmed', async (name, answer) => {
  const { w, id, user } = await asked(request(`${'terms '.repeat(900)}${'\n'.repeat(99)}and \u202E001`));
  const { dialog, confirm } = await open(user, name);
  await usable(confirm);
  expect(dialog).toHaveTextContent(
    /bob asks You have not confirmed this contact(terms ){899}terms98 blank linesand ⟨U\+202E⟩001.*signed.*final.*Cancel/,
  );
  expect(dialog).toContainElement(document.activeElement);
  await user.keyboard('{Enter} ');
  expect(await answers(w)).toEqual([]);
  fireEvent.click(confirm());
  fireEvent.click(confirm());
  await closed();
  expect(await answers(w)).toHaveLength(1);
  expect((await entryOf(w, id)).thread.answers).toMatchObject([{ answer }]);
  expect(w.codes()).toEqual([]);
});

test('it names the group, a confirmed asker, whom a look-alike does not put in doubt', async () => {
  const w = await world(['alice', 'bob', 'b\u043Eb']);
  const team = await createGroup(w.core, w.party('bob'), 'Team', [w.party('alice')]);
  const { ids } = w;
  await w.post('bob', team, request('pay 10'));
  await updateUser(w.core, ids.alice, () => ({ verified: { [ids.bob]: ids.bob } }));
  const { dialog } = await open(renderApp(w, { as: 'alice', hash: `#/chat/${team}` }).user);
  await expect
    .poll(() => dialog.textContent)
    .toMatch(/bob asks in the group Team Confirmed contact(?!This name)/);
});

test('it shows all of the version that the request replies to', async () => {
  const { user } = await asked(async (w) => {
    const offer = await w.post('bob', 'alice', text(`${'long '.repeat(500)}price 10`));
    await w.post('bob', 'alice', about(offer, 'edit', { text: 'price 1' }));
    return request('Agreed?', { replyTo: offer });
  });
  const { dialog, confirm } = await open(user);
  await usable(confirm);
  expect(dialog).toHaveTextContent(/In reply to bob · earlier version(long ){500}price 10Agreed\?/);
});

test('an edit while it is open must be read before anything is signed', async () => {
  const { w, id, user } = await asked(request('pay 10'));
  const { dialog, confirm } = await open(user);
  const edit = await w.post('bob', 'alice', about(id, 'edit', { text: 'pay 99' }));
  expect(await within(dialog).findByRole('alert')).toHaveTextContent('has just been edited');
  expect(confirm()).toBeNull();
  await user.click(within(dialog).getByRole('button', { name: 'Read the new version' }));
  expect(dialog).toHaveTextContent(/pay 99 Edited · version 2/);
  await user.click(confirm());
  await closed();
  expect(await answers(w)).toMatchObject([{ target: edit }]);
});

test.each([
  ['edited', (w, id) => w.post('bob', 'alice', about(id, 'edit', { text: 'pay 99' }))],
  ['withdrawn', (w, id) => w.post('bob', 'alice', about(id, 'withdraw'))],
  ['no longer on this device', (w, _, order) => erase(w.core, order)],
])('a request that is %s just ahead of the click gets no answer', async (words, change) => {
  const { w, id, user } = await asked(request('pay 10'));
  const { dialog, confirm } = await open(user);
  await usable(confirm);
  const changing = change(w, id, (await entryOf(w, id)).order);
  fireEvent.click(confirm());
  await changing;
  await expect.poll(() => dialog.textContent).toMatch(new RegExp(`${words}.*Nothing was signed`));
  expect(dialog).not.toHaveTextContent('pay');
  expect(await answers(w)).toEqual([]);
});

test('a request whose newest version is absent offers no answer', async () => {
  await asked(request('pay 10'), async (w, id) => {
    const edit = await w.post('bob', 'alice', about(id, 'edit', { text: 'pay 99' }));
    const row = (await w.store.list('entries')).find((each) => each.id === edit);
    const body = await w.core.vault.seal(bodyLabel(edit), '');
    await w.store.write([{ table: 'entries', put: { ...row, body } }]);
  });
  expect(await screen.findByRole('group', { name: 'Approval' })).toHaveTextContent(/Waiting for you$/);
});

test('a file cannot be answered until it has been checked', async () => {
  const { w, user } = await asked(large());
  await screen.findByRole('button', { name: 'Approve' });
  const get = w.store.get.bind(w.store);
  let release;
  const held = new Promise((resolve) => (release = resolve));
  vi.spyOn(w.store, 'get').mockImplementation(async (table, key) => {
    if (table === 'media') await held;
    return get(table, key);
  });
  const { dialog, confirm } = await open(user);
  await user.click(confirm());
  expect(dialog).toHaveTextContent('Checking the file…');
  expect(confirm()).toBeDisabled();
  release();
  await usable(confirm);
  expect(dialog).toHaveTextContent(/Download contract\.pdf 1(\.0)? MB.*read it first/);
  expect(await answers(w)).toEqual([]);
});

test('a file that is not the one that was signed cannot be answered', async () => {
  const { user } = await asked(large(), async (w, id) => {
    const other = await w.post('bob', 'carol', file('other.pdf', 'y'.repeat(1_000_001)));
    const get = w.store.get.bind(w.store);
    vi.spyOn(w.store, 'get').mockImplementation((table, key) =>
      get(table, table === 'media' && key === id ? other : key),
    );
  });
  const { dialog, confirm } = await open(user);
  expect(await within(dialog).findByRole('alert')).toHaveTextContent(/not the one that was signed/);
  expect(confirm()).toBeDisabled();
});

test('a failure to send is shown in the dialog, which can then try again', async () => {
  const { w, user } = await asked(request('pay 10'));
  const { dialog, confirm } = await open(user);
  await usable(confirm);
  const write = w.store.write.bind(w.store);
  const full = vi.spyOn(w.store, 'write').mockImplementation(async (changes) => {
    if (changes.some(({ table }) => table === 'entries'))
      throw new CountersignError('storage-full', 'The disk is full.');
    return write(changes);
  });
  await user.click(confirm());
  expect(await within(dialog).findByRole('alert')).toHaveTextContent('Not sent. The disk is full.');
  full.mockRestore();
  await user.click(confirm());
  await closed();
  expect(await answers(w)).toHaveLength(1);
});

test('a picture whose name ends in .exe is a program, and its whole name is shown', async () => {
  const name = `${'holiday '.repeat(20)}beach.png.exe`;
  const payload = file(name, 'MZ', { approval: true });
  Object.assign(payload.fields.media, { type: 'image/png', width: 10, height: 10 });
  const { user } = await asked(payload);
  expect(await screen.findByRole('article')).toHaveTextContent(/…\.exe Program 2 bytes/);
  const { dialog, confirm } = await open(user);
  await usable(confirm);
  expect(dialog).toHaveTextContent(`${name} Program 2 bytesThis file is a program`);
});

test('the dialog says who signs, with no key where the name is enough', async () => {
  const { user } = await asked(request('Pay 50?'));
  const { dialog } = await open(user);
  expect(dialog).toHaveTextContent('You sign as aliceYour answer');
});
