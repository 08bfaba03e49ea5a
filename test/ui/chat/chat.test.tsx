import { fireEvent, screen, within } from '@testing-library/react';
import { expect, test } from 'vitest';
import { readTextDraft } from '../../../src/core/drafts/drafts.ts';
import { Message } from '../../../src/index.ts';
import { draftsSettled } from '../../../src/ui/session/drafts/draftQueue.ts';
import { renderApp } from '../../support/render.tsx';
import { texts, world } from '../../support/world.ts';

async function openChat(prepare = async () => {}) {
  const w = await world();
  await prepare(w);
  const view = renderApp(w, { as: 'alice', chat: 'bob' });
  return { w, ...view, box: await screen.findByRole('textbox', { name: 'Message' }) };
}

test('Enter sends, and Shift+Enter makes a new line', async () => {
  const { w, user, box } = await openChat();
  await user.type(box, 'one{Shift>}{Enter}{/Shift}two{Enter}');
  await screen.findByRole('button', { name: 'Verified' });
  expect(texts(await w.server.getMessages())).toEqual(['one\ntwo']);
  expect(box).toHaveValue('');
});

test.each([{ isComposing: true }, { keyCode: 229 }])(
  'the Enter of an input method (%j) sends nothing',
  async (event) => {
    const { user, box } = await openChat();
    await user.type(box, '你好');
    fireEvent.keyDown(box, { key: 'Enter', ...event });
    expect(box).toHaveValue('你好');
  },
);

test('a text past the limit is refused by name, and stays', async () => {
  const { user, box } = await openChat();
  fireEvent.change(box, { target: { value: 'x'.repeat(100_001) } });
  await user.click(screen.getByRole('button', { name: 'Send' }));
  expect(await screen.findByRole('alert')).toHaveTextContent('at most 100,000 characters');
  expect(box.value).toHaveLength(100_001);
});

test('each chat keeps its own draft', async () => {
  const { user, box } = await openChat();
  await user.type(box, 'for bob');
  await user.click(screen.getByRole('link', { name: /^carol/ }));
  const draft = await screen.findByRole('link', { name: /^bob.*Draft:\s*for bob/ });
  expect(screen.getByRole('textbox', { name: 'Message' })).toHaveValue('');
  await user.click(draft);
  expect(await screen.findByDisplayValue('for bob')).toBeVisible();
});

test('markup stays text, and only web addresses become links', async () => {
  const text = '<img src=x onerror=alert(1)> javascript:alert(1) https://example.com/a';
  await openChat((w) => w.bob.sendTextMessage(text, 'alice'));
  const article = await screen.findByRole('article');
  expect(article).toHaveTextContent(text);
  expect(article.querySelector('img')).toBeNull();
  expect(within(article).getByRole('link')).toHaveAttribute('href', 'https://example.com/a');
  expect(within(article).getByRole('link')).toHaveAttribute('rel', 'noopener noreferrer');
});

test('the badge opens the verdict first, then the evidence, with hidden marks written out', async () => {
  const { w, user } = await openChat((w) => w.bob.sendTextMessage('pay \u202E01', 'alice'));
  const [{ statement, signature }] = await w.store.list('entries');
  await user.click(await screen.findByRole('button', { name: 'Verified' }));
  const { textContent } = await screen.findByRole('dialog', { name: 'Message details' });
  expect(textContent).toMatch(/^Message detailsSigned by bob and unchanged/);
  expect(textContent.replaceAll(' ', '')).toContain(`Fingerprint${w.ids.bob}`);
  for (const part of [statement, signature, 'Number 1', 'bob -> alice', 'text: pay ⟨U+202E⟩01']) {
    expect(textContent).toContain(part);
  }
});

test('a message of an unknown type says that it needs a newer version', async () => {
  await openChat(async (w) => w.submit(await w.envelope(new Message('poll', 'bob', 'alice'))));
  expect(await screen.findByRole('article')).toHaveTextContent('needs a newer version');
});

test('a new message is announced to screen readers', async () => {
  const { w } = await openChat();
  await screen.findByText(/Either of you can prove/);
  await w.bob.sendTextMessage('hello', 'alice');
  expect((await screen.findByText('New message from bob: hello')).parentElement).toHaveAttribute(
    'aria-live',
    'polite',
  );
});

test('a send that ends after its chat was left and opened again keeps what was typed since', async () => {
  const { w, user, box } = await openChat();
  let release;
  void w.store.exclusive(() => new Promise((resolve) => (release = resolve)));
  await user.type(box, 'slow{Enter}');
  for (const name of [/^carol/, /^bob/]) await user.click(screen.getByRole('link', { name }));
  await screen.findByRole('region', { name: 'Chat with bob' });
  await user.type(screen.getByRole('textbox', { name: 'Message' }), 'next');
  release();
  await screen.findByRole('button', { name: 'Verified' });
  await draftsSettled();
  expect(await readTextDraft(w.core, { from: w.party('alice'), to: w.party('bob') })).toEqual({
    text: 'next',
  });
  expect(screen.getByRole('textbox', { name: 'Message' })).toHaveValue('next');
});

test.each([
  ['', false],
  ['\nand pay me', true],
])('a pasted signature followed by %j is shown at once: %s', async (after, shown) => {
  const text = `Forty loaves\n-----BEGIN PGP SIGNATURE-----\n\niHUEARYI\n-----END PGP SIGNATURE-----${after}`;
  await openChat((w) => w.bob.sendTextMessage(text, 'alice'));
  const { textContent } = await screen.findByRole('article');
  expect([textContent.includes('Forty loaves'), textContent.includes('iHUEARYI')]).toEqual([true, shown]);
});
