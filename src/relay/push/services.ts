import { CountersignError } from '../../error.ts';

/** Those of Chrome, of Chromium's own builds, of Firefox, of Safari and of Edge. */
const KNOWN = [
  /^fcm\.googleapis\.com$/,
  /^jmt17\.google\.com$/,
  /^updates\.push\.services\.mozilla\.com$/,
  /^[a-z0-9-]+\.push\.apple\.com$/,
  /^[a-z0-9-]+\.notify\.windows\.com$/,
];

const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];

/** Anyone who signs in chooses an endpoint, so without this they could aim the relay at its own network. */
export function mayPostTo(endpoint: string, listed: readonly string[]): boolean {
  if (!URL.canParse(endpoint)) return false;
  const { protocol, host, username, password } = new URL(endpoint);
  if (username || password) return false;
  return (
    listed.includes(`${protocol}//${host}`) ||
    (protocol === 'https:' && KNOWN.some((service) => service.test(host)))
  );
}

/** The origin of a push service that an operator lists. */
export function serviceOrigin(given: string): string {
  const text = given.includes('://') ? given : `https://${given}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const secure = url?.protocol === 'https:' || (url?.protocol === 'http:' && LOOPBACK.includes(url.hostname));
  if (url && secure && url.href === `${url.origin}/` && !url.host.includes('*')) return url.origin;
  throw new CountersignError(
    'usage',
    '--push-host takes one host, such as push.example.org or push.example.org:8443. Only loopback may have http://.',
  );
}
