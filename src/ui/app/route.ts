import { useSyncExternalStore } from 'react';
import { Listeners } from '../../storage/Listeners.ts';

/** Kept in the address's hash, so Back works and a static host needs no rewrite rule. */
export type Route = { view: 'home' } | { view: 'chat'; peer: string } | { view: 'server'; tab: string };

const listeners = new Listeners();

export function hrefOf(route: Route): string {
  if (route.view === 'chat') return `#/chat/${route.peer}`;
  return route.view === 'server' ? `#/server/${route.tab}` : '#/';
}

export function navigate(route: Route, { replace = false } = {}): void {
  if (hrefOf(route) === location.hash) return;
  history[replace ? 'replaceState' : 'pushState'](null, '', hrefOf(route));
  listeners.tell();
}

export function useRoute(): Route {
  const [, view, detail = ''] = useSyncExternalStore(subscribe, () => location.hash).split('/');
  if (view === 'chat') return { view, peer: detail };
  return view === 'server' ? { view, tab: detail } : { view: 'home' };
}

function subscribe(onChange: () => void): () => void {
  const stop = listeners.add(onChange);
  addEventListener('hashchange', onChange);
  return () => {
    stop();
    removeEventListener('hashchange', onChange);
  };
}
