import { createHmac } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIPv4, isIPv6 } from 'node:net';

/** Few enough that a hash fits hundreds of IPv4 addresses, and enough that two visitors seldom share one. */
const HEX_DIGITS = 6;

/**
 * A keyed hash of where a request comes from. It is empty for this machine itself, whose address stands for all
 * of a proxy's visitors.
 */
export function addressOf(request: IncomingMessage, header: string | undefined, secret: string): string {
  // A proxy adds what it saw at the end. All before that is the visitor's own word.
  const told = header && request.headersDistinct[header.toLowerCase()]?.join().split(',').at(-1)?.trim();
  const network = networkOf(told ?? request.socket.remoteAddress ?? '');
  if (told === undefined && (network.startsWith('127.') || request.socket.remoteAddress === '::1')) return '';
  return createHmac('sha256', secret).update(network).digest('hex').slice(0, HEX_DIGITS);
}

/** An IPv4 address, or the /56 of an IPv6 one, which is what one household is given. All that is neither counts as one. */
function networkOf(text: string): string {
  const address = text.replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, '$1$3').replace(/%.*/, '');
  if (isIPv4(address)) return address;
  if (!isIPv6(address)) return 'unknown';
  const [head = [], tail = []] = new URL(`http://[${address}]`).hostname
    .slice(1, -1)
    .split('::')
    .map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  const hex = groups.map((group) => group.padStart(4, '0')).join('');
  return /^0{20}ffff/.test(hex) ? Buffer.from(hex.slice(24), 'hex').join('.') : hex.slice(0, 14);
}
