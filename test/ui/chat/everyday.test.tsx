import { File } from 'node:buffer';
import { fireEvent, screen, within } from '@testing-library/react';
import { expect, test } from 'vitest';
import { createGroup } from '../../../src/core/groups/createGroup.ts';
import { renderApp } from '../../support/render.tsx';
import { about, text, world } from '../../support/world.ts';

async function openChat(prepare) {
  const w = await world();
  const id = await prepare?.(w);
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  const box = await screen.findByRole('textbox', { name: 'Message' });
  const press = async (name, scope = screen) => user.click(await scope.findByRole('button', { name }));
  async function choose(item, role = 'menuitem') {
    await user.click((await screen.findAllByRole('button', { name: 'Message actions' }))[0]);
    await user.click(await screen.findByRole(role, { name: item }));
  }
  return { w, id, user, box, press, choose };
}

const closed = () => expect.poll(() => screen.queryByRole('dialog')).toBeNull();
const dialog = async () => within(await screen.findByRole('dialog'));

test('a reply quotes the version it answered, and its quote leads to the original', async () => {
  const { w, id, user, box, choose } = await openChat((w) => w.post('bob', 'alice', text('pay 10')));
  await choose('Reply');
  await user.type(box, 'fine{Enter}');
  await expect.poll(() => screen.getAllByRole('article')).toHaveLength(2);
  await w.post('bob', 'alice', about(id, 'edit', { text: 'pay 99' }));
  await user.click(await screen.findByRole('button', { name: /bob\s*· earlier version pay 10/ }));
  await expect.poll(() => document.activeElement.textContent).toMatch(/^pay 99/);
});

test('a reaction is set from the menu and taken back by pressing it', async () => {
  const { press, choose } = await openChat((w) => w.post('bob', 'alice', text('hello')));
  await choose('👍', 'menuitemradio');
  await press('👍 from alice');
  await expect.poll(() => screen.queryByRole('button', { name: /👍/ })).toBeNull();
});

test('only one’s own message offers Edit and Withdraw', async () => {
  const { press } = await openChat((w) => w.post('bob', 'alice', text('hello')));
  await press('Message actions');
  expect((await screen.findAllByRole('menuitem')).map((each) => each.title || each.textContent)).toEqual([
    'More emoji',
    'Reply',
    'Copy',
    'Select',
    'Forward with proof',
    'Export as proof',
    'Erase from this device',
  ]);
});

test('an edit sets the draft aside, and every version can be viewed', async () => {
  const { user, box, press, choose } = await openChat((w) => w.post('alice', 'bob', text('pay 10')));
  await user.type(box, 'unfinished');
  await choose('Edit');
  await user.type(box, '0{Enter}');
  expect(box).toHaveValue('unfinished');
  await press('Edited');
  expect((await dialog()).getByRole('list').textContent).toMatch(/Original.*pay 10Edit 1.*pay 100$/);
});

test('a withdrawn message can still be shown, and an erased one is gone but verified', async () => {
  const { press, choose } = await openChat((w) => w.post('alice', 'bob', text('regretted')));
  await choose('Withdraw');
  await press('Withdraw', await dialog());
  await closed();
  await press('Show it');
  expect((await dialog()).getByText('regretted')).toBeVisible();
  await press('Close');
  await choose('Erase from this device');
  await press('Erase', await dialog());
  await closed();
  await press('Show it');
  expect(await (await dialog()).findByText('Erased from this device')).toBeVisible();
  expect(screen.getByRole('button', { name: 'Verified' })).toBeVisible();
});

test('a request shows who has answered, and asks again after an edit', async () => {
  const { w, id, user, press } = await openChat((w) =>
    w.post('bob', 'alice', text('pay 10', { approval: true })),
  );
  await press('Approve');
  const confirm = (await dialog()).getByRole('button', { name: 'Approve' });
  await expect.poll(() => confirm.disabled).toBe(false);
  await user.click(confirm);
  const approval = screen.getByRole('group', { name: 'Approval' });
  await expect.poll(() => approval.textContent).toMatch(/You approvedExport proof$/);
  await w.post('bob', 'alice', about(id, 'edit', { text: 'pay 99' }));
  await expect
    .poll(() => approval.textContent)
    .toMatch(/You approved an earlier versionWaiting for youApproveDecline/);
});

test('pasted files wait with a caption, can be removed, and go out as a request', async () => {
  const { w, user, box, press } = await openChat();
  const files = ['a.pdf', 'b.pdf'].map((name) => new File([name], name, { type: 'application/pdf' }));
  fireEvent.paste(box, { clipboardData: { files: [...files, new File([], 'empty.txt')], types: ['Files'] } });
  expect(await screen.findByRole('alert')).toHaveTextContent('“empty.txt” is empty');
  await press('Remove b.pdf');
  await expect.poll(() => screen.queryByRole('button', { name: 'Remove b.pdf' })).toBeNull();
  await press('Ask for approval');
  await user.type(box, 'the contract{Enter}');
  expect(await screen.findByRole('article')).toHaveTextContent(
    /a\.pdf 5 bytes.*the contract.*Waiting for .bob/,
  );
  await expect.poll(() => w.store.count('drafts')).toBe(0);
  expect(await w.server.getMessages()).toHaveLength(1);
});

test('a group is made, renamed, joined and left', async () => {
  const { user, press } = await openChat();
  await press('Main menu');
  await user.click(await screen.findByRole('menuitem', { name: 'New group' }));
  await user.type(await screen.findByRole('textbox', { name: 'Group name' }), 'Team');
  await user.click(screen.getByRole('checkbox', { name: 'bob' }));
  await press('Create group');
  await user.click(await screen.findByRole('link', { name: /^Team\s*2 members/ }));
  await press('Rename');
  await user.type(screen.getByRole('textbox', { name: 'Group name' }), ' A{Enter}');
  await closed();
  await screen.findByRole('heading', { name: 'Team A' });
  await press('Add members');
  await user.click(screen.getByRole('checkbox', { name: 'carol' }));
  await press('Add');
  await closed();
  await screen.findByRole('heading', { name: '3 members' });
  await press('Remove bob');
  await press('Remove', await dialog());
  await closed();
  await screen.findByRole('heading', { name: '2 members' });
  await press('Leave group');
  await press('Leave');
  await screen.findByRole('heading', { name: '1 member' });
  await press('Back');
  await expect
    .poll(() => screen.queryAllByRole('note').map((each) => each.textContent))
    .toEqual([
      'You created the group “Team” with “bob”',
      'You renamed the group to “Team A”',
      'You added “carol”',
      'You removed “bob”',
      'You left the group',
    ]);
  expect(screen.getByText(/no longer in this group/)).toBeVisible();
});

test('the title counts unread messages, except in a muted chat', async () => {
  const { w, user, press } = await openChat();
  const group = await createGroup(w.core, w.party('carol'), 'Team', [w.party('alice')]);
  await w.post('carol', 'alice', text('one'));
  await expect.poll(() => document.title).toBe('(2) Countersign');
  await user.click(screen.getByRole('link', { name: /^Team/ }));
  await press('Chat menu');
  await user.click(await screen.findByRole('menuitem', { name: 'Mute' }));
  await user.click(screen.getByRole('link', { name: /^Note to self/ }));
  await w.post('carol', group, text('two'));
  await screen.findByRole('link', { name: /two.*Muted\s*\d\s*unread/ });
  expect(document.title).toBe('(1) Countersign');
});

test('search is reached by its shortcut, filtered, and opens the hit', async () => {
  const { user } = await openChat(async (w) => {
    await w.post('carol', 'alice', text('Café at nine'));
    await w.post('bob', 'alice', text('cafe at ten'));
  });
  await user.keyboard('{Control>}k{/Control}CAFE');
  await screen.findByText('2 messages');
  await user.click(screen.getByText('Filters'));
  await user.selectOptions(screen.getByRole('combobox', { name: 'Sender' }), 'carol');
  await screen.findByText('1 message');
  await user.click(within(screen.getByRole('region', { name: 'Search results' })).getByRole('link'));
  await expect.poll(() => document.activeElement.textContent).toMatch(/^Café at nine/);
  await user.keyboard('{Control>}/{/Control}');
  expect(await screen.findByRole('dialog', { name: 'Keyboard shortcuts' })).toHaveTextContent(
    'Previous or next chat',
  );
});

test('an edit in progress is not overwritten by starting another', async () => {
  const { user, box, choose } = await openChat((w) => w.post('alice', 'bob', text('pay 10')));
  await choose('Edit');
  await user.type(box, '0');
  await choose('Edit');
  expect(await screen.findByRole('alert')).toHaveTextContent('Send or cancel your edit first');
  expect(box).toHaveValue('pay 100');
});

test('a typed “Approved” does not look like a signed answer', async () => {
  await openChat(async (w) => {
    const id = await w.post('alice', 'bob', text('pay 10?', { approval: true }));
    await w.post('bob', 'alice', text('Approved · signed answer', { replyTo: id }));
    await w.post('bob', 'alice', about(id, 'answer', { answer: 'approved' }));
  });
  const marked = () =>
    screen.queryAllByRole('article').map((each) => !!each.querySelector('.bubble-answer svg'));
  await expect.poll(marked).toEqual([false, false, true]);
});
