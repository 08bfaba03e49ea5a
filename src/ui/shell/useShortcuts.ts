import { useEffect, useEffectEvent } from 'react';
import type { Conversation } from '../../server/app/vocabulary.ts';
import { navigate, useRoute } from '../session/tab/route.ts';

const STEPS: Partial<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1 };

/** The keys that work anywhere in the app. */
export function useShortcuts(conversations: readonly Conversation[], showList: () => void): void {
  const route = useRoute();

  function actionFor({ key, altKey, ctrlKey, metaKey }: KeyboardEvent): (() => void) | undefined {
    if ((ctrlKey || metaKey) && key === '/') return showList;
    if ((ctrlKey || metaKey) && key === 'k') return focusSearch;
    const step = altKey && STEPS[key];
    if (!step) return undefined;
    const index = conversations.findIndex(({ to }) => route.view === 'chat' && to.id === route.peer);
    const next = conversations.at(index < 0 ? 0 : (index + step) % conversations.length);
    return next && (() => navigate({ view: 'chat', peer: next.to.id }));
  }

  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const action = document.querySelector('dialog[open]') ? undefined : actionFor(event);
    if (!action) return;
    event.preventDefault();
    action();
  });

  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);
}

function focusSearch(): void {
  const box = document.getElementById('search');
  box?.focus();
  if (document.activeElement === box) return;
  // On a narrow screen the list, and the box with it, is hidden behind the open pane.
  navigate({ view: 'home' });
  requestAnimationFrame(() => box?.focus());
}
