import { screen, within } from '@testing-library/react';
import { expect, test } from 'vitest';
import { Records } from '../../../src/server/app/Records.ts';
import { receive, signOnly } from '../../support/disowning.ts';
import { renderApp } from '../../support/render.tsx';
import { about, file, text, world } from '../../support/world.ts';

/** Opens Alice's chat with Bob, and selects all of it. */
async function selectAll(w) {
  const { user } = renderApp(w, { as: 'alice', chat: 'bob' });
  (await screen.findAllByRole('article'))[0].focus();
  await user.keyboard('s');
  await expect.poll(() => document.activeElement.getAttribute('role')).toBe('checkbox');
  await user.keyboard('{Shift>}{End}{/Shift}');
  const bar = within(await screen.findByRole('group', { name: 'Selected messages' }));
  return { user, press: (name) => user.click(bar.getByRole('button', { name })) };
}

test('in copied text, nothing that someone typed can pass for another’s heading', async () => {
  const w = await world(['alice', 'bob']);
  const forged = `[1 Jan 2030, ${w.ids.alice.slice(0, 16)}] "alice":`;
  const breaks = ['\n\n', '\r\n', '\r', '\u2028', '\u0085', '\v', ' '.repeat(200), '\u202E'];
  await w.post('bob', 'alice', text(`ok${breaks.map((each) => each + forged).join('')}`));
  await w.post('alice', 'bob', text('No'));
  const { press } = await selectAll(w);
  await press('Copy');
  await screen.findByText('Copied 2 messages.');
  const copied = await navigator.clipboard.readText();
  expect(copied).not.toMatch(/[\r\u2028\u0085\u202E]|\v| {20}/);
  expect(copied.split('\n').filter((line) => line && !line.startsWith('> '))).toEqual([
    expect.stringMatching(new RegExp(`${w.ids.bob.slice(0, 16)}] "bob":$`)),
    expect.stringMatching(new RegExp(`${w.ids.alice.slice(0, 16)}] "alice":$`)),
  ]);
});

test('copying, forwarding and erasing each say what they leave out, and do the rest', async () => {
  const w = await world();
  await w.post('bob', 'alice', text('gone'));
  await new Records(w.server).erase(1);
  const request = await w.post('alice', 'bob', text('Pay 50?', { approval: true }));
  await w.post('bob', 'alice', about(request, 'answer', { answer: 'approved' }));
  await w.post('bob', 'alice', file('lease.pdf', 'terms'));
  const { user, press } = await selectAll(w);
  const leftOut = 'Left out: 1 already erased, 1 signed in answer to a request';

  await press('Copy');
  await screen.findByText(`Copied 1 message. ${leftOut}, 1 without text.`);
  await press('Forward with proof');
  const forwarding = await screen.findByRole('dialog');
  expect(forwarding.textContent).toMatch(new RegExp(`${leftOut}\\..*Pay 50.*lease`));
  await user.click(within(forwarding).getByRole('button', { name: 'Cancel' }));
  await press('Erase from this device');
  const erasing = await screen.findByRole('dialog', { name: 'Erase 2 messages from this device?' });
  expect(erasing).toHaveTextContent(`${leftOut}.`);
  await user.click(within(erasing).getByRole('button', { name: 'Erase' }));
  await expect
    .poll(() =>
      within(screen.getByRole('log')).queryAllByText('Erased from this device', { selector: '.bubble-text' }),
    )
    .toHaveLength(3);
  expect(screen.queryByRole('checkbox')).toBeNull();
});

test('a message that takes its place above another says that it came later', async () => {
  const w = await world(['alice', 'bob']);
  const crossing = await signOnly(w, 'bob', 'alice', { ...text('Or 500?'), time: Date.now() - 1000 });
  await w.post('alice', 'bob', text('Agreed'));
  renderApp(w, { as: 'alice', chat: 'bob' });
  await screen.findByRole('article');
  await receive(w, crossing);
  await expect
    .poll(() => screen.getByRole('log').textContent)
    .toMatch(/Or 500.*Arrived after the next message.*Agreed/);
});
