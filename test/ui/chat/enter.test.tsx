import { fireEvent, screen } from '@testing-library/react';
import { expect, onTestFinished, test, vi } from 'vitest';
import { enterKey } from '../../../src/ui/kit/browser/enterKey.ts';
import { renderApp } from '../../support/render.tsx';
import { world } from '../../support/world.ts';

test('on a touch screen Enter sends only by choice, and never while it confirms a character', async () => {
  const plain = matchMedia('');
  const spy = vi.spyOn(window, 'matchMedia');
  spy.mockImplementation((query) => ({ ...plain, matches: query === '(pointer: coarse)' }));
  onTestFinished(() => spy.mockRestore());
  const { user } = renderApp(await world(['alice', 'bob']), { as: 'alice', chat: 'bob' });
  const box = await screen.findByRole('textbox', { name: 'Message' });
  await user.type(box, 'a{Enter}b');
  expect(box).toHaveValue('a\nb');

  enterKey.set('send');
  await expect.poll(() => box.getAttribute('enterkeyhint')).toBe('send');
  fireEvent.keyDown(box, { key: 'Enter', isComposing: true });
  fireEvent.keyDown(box, { key: 'Enter', keyCode: 229 });
  expect(box).toHaveValue('a\nb');
  await user.keyboard('{Enter}');
  expect(await screen.findByRole('article')).toHaveTextContent('a b');
});
