import { useSyncExternalStore } from 'react';
import { Listeners } from '../../../Listeners.ts';

export const HOME = '#/';

const listeners = new Listeners();
let visits = 0;

/** The place in the app, as the address's hash names it. */
export const path = (): string => location.hash.split('?')[0] || HOME;

export function visit(href: string, replace = false): void {
  if (replace) history.replaceState(history.state, '', href);
  else if (href !== path()) history.pushState({ from: path() }, '', href);
  visits++;
  listeners.tell();
}

/** Goes to where the person came from as the browser's Back would, so that Back does not then undo it. */
export function goBack(href: string): void {
  if ((history.state as { from?: string } | null)?.from === href) history.back();
  else visit(href, true);
}

export function usePath(): string {
  return useSyncExternalStore(listeners.add, path);
}

/** Changes with every click on a link, also one that leads to where the app already is. */
export function useVisit(): number {
  return useSyncExternalStore(listeners.add, () => visits);
}

function onClick(event: MouseEvent): void {
  const href = (event.target as Element).closest('a[href^="#/"]')?.getAttribute('href');
  if (!href || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  visit(href);
}

addEventListener('click', onClick);
addEventListener('hashchange', () => listeners.tell());
