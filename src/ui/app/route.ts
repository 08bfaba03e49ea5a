import { useSyncExternalStore } from 'react';
import { Listeners } from '../../storage/Listeners.ts';

/** Kept in the address's hash, so Back works and a static host needs no rewrite rule. */
export type Route =
  | { view: 'home' | 'settings' | 'verify' }
  | { view: 'chat' | 'contact'; peer: string; position?: number }
  | { view: 'server'; tab: string };

const listeners = new Listeners();

export function hrefOf(route: Route): string {
  if ('peer' in route) return `#/${route.view}/${route.peer}${route.position ? `/${route.position}` : ''}`;
  if ('tab' in route) return `#/server/${route.tab}`;
  return route.view === 'home' ? '#/' : `#/${route.view}`;
}

export function navigate(route: Route, { replace = false } = {}): void {
  if (hrefOf(route) === location.hash) return;
  history[replace ? 'replaceState' : 'pushState'](null, '', hrefOf(route));
  listeners.tell();
}

export function useRoute(): Route {
  const [, view, detail = '', place = ''] = useSyncExternalStore(subscribe, () => location.hash).split('/');
  if (view === 'chat' || view === 'contact')
    return { view, peer: detail, position: /^[1-9]\d{0,9}$/.test(place) ? Number(place) : undefined };
  if (view === 'settings' || view === 'verify') return { view };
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
