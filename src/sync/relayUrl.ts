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

/**
 * An address that someone else has given, if it may be dialled. They must not be able to point this device at its own
 * ports, unless its own relay is there too.
 */
export function isDialable(url: string, home: string): boolean {
  const isLoopback = (each: string): boolean =>
    /^(127\.[\d.]+|0\.0\.0\.0|\[::(1|ffff:7f.*)?\]|(.*\.)?localhost\.?)$/.test(new URL(each).hostname);
  try {
    return cleanRelayUrl(url) === url && (!isLoopback(url) || isLoopback(home));
  } catch {
    return false;
  }
}
