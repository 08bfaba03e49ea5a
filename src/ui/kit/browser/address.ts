import { useSyncExternalStore } from 'react';
import { Listeners } from '../../../Listeners.ts';

export const HOME = '#/';

const listeners = new Listeners();
let visits = 0;
/** An address that the app is at already, and the browser's history is not yet. */
let ahead: string | undefined;

/** Every change to the history passes here, so that `layers.ts` can first take its own entries away. */
export const gate: { pass: (change: () => void, travels?: boolean) => void } = { pass: (change) => change() };

/** The place in the app, as the address's hash names it. */
export const path = (): string => (ahead ?? location.hash).split('?')[0] || HOME;

export function visit(href: string, replace = false): void {
  if (replace || href !== path()) setAddress(href, replace ? undefined : path());
  visits++;
  listeners.tell();
}

/** Tells nobody. With `from` it makes a new entry. */
export function setAddress(href: string, from?: string): void {
  if (href === (ahead ?? location.hash)) return;
  ahead = href;
  gate.pass(() => {
    if (from) history.pushState({ from }, '', href);
    else history.replaceState(history.state, '', href);
    if (ahead === href) ahead = undefined;
  });
}

/** Goes to where the person came from as the browser's Back would, so that Back does not then undo it. */
export function goBack(href: string): void {
  if ((history.state as { from?: string } | null)?.from === href) gate.pass(() => history.back(), true);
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
