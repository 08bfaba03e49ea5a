import { HOME, path, setAddress, usePath, visit } from '../../kit/browser/address.ts';

/** Kept in the address's hash, so Back works and a static host needs no rewrite rule. */
export type Route =
  | { view: 'home' | 'settings' | 'devices' | 'certificates' | 'verify' | 'invite' | 'link' }
  | { view: 'chat' | 'contact'; peer: string; position?: number }
  | { view: 'push'; tag: string }
  | { view: 'server' | 'approvals'; tab: string };

export function hrefOf(route: Route): string {
  if ('peer' in route) return `#/${route.view}/${route.peer}${route.position ? `/${route.position}` : ''}`;
  if ('tag' in route) return `#/push/${route.tag}`;
  if ('tab' in route) return `#/${route.view}/${route.tab}`;
  return route.view === 'home' ? HOME : `#/${route.view}`;
}

export function navigate(route: Route, { replace = false } = {}): void {
  visit(hrefOf(route), replace);
}

export function useRoute(): Route {
  const [, view, detail = '', place = ''] = usePath().split('/');
  if (view === 'chat' || view === 'contact')
    return { view, peer: detail, position: /^[1-9]\d{0,9}$/.test(place) ? Number(place) : undefined };
  if (view === 'settings' || view === 'certificates' || view === 'verify' || view === 'invite')
    return { view };
  if (view === 'devices' || view === 'link') return { view };
  if (view === 'push') return { view, tag: detail };
  return view === 'server' || view === 'approvals' ? { view, tab: detail } : { view: 'home' };
}

/** A chat's address means nothing without whose chat it is, so a copied link carries the start of their id. */
export function signAddress(user: string): void {
  setAddress(`${path()}?as=${user.slice(0, 16)}`);
}

export function addressedUser(): string | undefined {
  return /\?as=([0-9a-f]{16})$/.exec(location.hash)?.[1];
}
