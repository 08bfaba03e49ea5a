import { CountersignError } from '../error.ts';

const LOOPBACK = ['localhost', '127.0.0.1'];

/** A relay's web address in one spelling, ending in a slash. */
export function cleanRelayUrl(typed: string): string {
  const text = typed.trim().replace(/^ws/i, 'http');
  const scheme = /^https?:\/\//i.test(text)
    ? ''
    : LOOPBACK.some((host) => text.startsWith(host))
      ? 'http://'
      : 'https://';
  const url = URL.canParse(scheme + text) ? new URL(scheme + text) : undefined;
  if (!url || url.username || url.password || (scheme && text.includes('://'))) {
    throw new CountersignError(
      'bad-relay',
      'This is not a relay’s address. It looks like https://relay.example.org.',
    );
  }
  if (url.protocol === 'http:' && !LOOPBACK.includes(url.hostname)) {
    throw new CountersignError('bad-relay', 'A relay on another computer needs an https:// address.');
  }
  return url.origin + url.pathname.replace(/\/?$/, '/');
}

/** This machine, then its own networks: private, shared and link-local addresses. A URL spells each address in one way. */
const NEARBY = [
  /^((127|0)\.[\d.]+|\[::1?\]|\[::ffff:.*|(.*\.)?localhost\.?)$/,
  /^((10|192\.168|169\.254|172\.(1[6-9]|2\d|3[01])|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))\.[\d.]+|\[f[c-e]\w\w:.*)$/,
  /./,
];

/**
 * An address that someone else has given, if it may be dialled. They must not be able to point this device at its own
 * ports or its own network, unless its own relay is there too.
 */
export function isDialable(url: string, home: string): boolean {
  const distance = (each: string): number => NEARBY.findIndex((kind) => kind.test(new URL(each).hostname));
  try {
    return cleanRelayUrl(url) === url && distance(url) >= distance(home);
  } catch {
    return false;
  }
}
