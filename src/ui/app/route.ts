import { useSyncExternalStore } from 'react';
import { Listeners } from '../../storage/Listeners.ts';

/** Kept in the address's hash, so Back works and a static host needs no rewrite rule. */
export type Route =
  | { view: 'home' | 'settings' | 'certificates' | 'verify' | 'invite' }
  | { view: 'chat' | 'contact'; peer: string; position?: number }
  | { view: 'server'; tab: string };

const listeners = new Listeners();
let visits = 0;

const path = (): string => location.hash.split('?')[0] || '#/';

export function hrefOf(route: Route): string {
  if ('peer' in route) return `#/${route.view}/${route.peer}${route.position ? `/${route.position}` : ''}`;
  if ('tab' in route) return `#/server/${route.tab}`;
  return route.view === 'home' ? '#/' : `#/${route.view}`;
}

export function navigate(route: Route, { replace = false } = {}): void {
  visit(hrefOf(route), replace);
}

export function visit(href: string, replace = false): void {
  if (replace) history.replaceState(history.state, '', href);
  else if (href !== path()) history.pushState({ from: path() }, '', href);
  visits++;
  listeners.tell();
}

/** Goes to where the person came from as the browser's Back would, so that Back does not then undo it. */
export function goBack(route: Route): void {
  if ((history.state as { from?: string } | null)?.from === hrefOf(route)) history.back();
  else navigate(route, { replace: true });
}

export function useRoute(): Route {
  const [, view, detail = '', place = ''] = useSyncExternalStore(subscribe, path).split('/');
  if (view === 'chat' || view === 'contact')
    return { view, peer: detail, position: /^[1-9]\d{0,9}$/.test(place) ? Number(place) : undefined };
  if (view === 'settings' || view === 'certificates' || view === 'verify' || view === 'invite')
    return { view };
  return view === 'server' ? { view, tab: detail } : { view: 'home' };
}

/** Changes with every click on a link, also one that leads to where the app already is. */
export function useVisit(): number {
  return useSyncExternalStore(subscribe, () => visits);
}

/** A chat's address means nothing without whose chat it is, so a copied link carries the start of their id. */
export function signAddress(user: string): void {
  history.replaceState(history.state, '', `${path()}?as=${user.slice(0, 16)}`);
}

export function addressedUser(): string | undefined {
  return /\?as=([0-9a-f]{16})$/.exec(location.hash)?.[1];
}

function onClick(event: MouseEvent): void {
  const href = (event.target as Element).closest('a[href^="#/"]')?.getAttribute('href');
  if (!href || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  visit(href);
}

addEventListener('click', onClick);
addEventListener('hashchange', () => listeners.tell());

const subscribe = listeners.add;
