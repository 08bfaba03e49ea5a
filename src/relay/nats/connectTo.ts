import { connect, type NatsConnection } from '@nats-io/transport-node';

export const TIMEOUT_MS = 3000;

/** It reconnects for ever. The client ignores credentials in an address, so they are passed beside it. */
export function connectTo(urls: string[]): Promise<NatsConnection> {
  const parsed = urls.map((url) => new URL(url.includes('://') ? url : `nats://${url}`));
  const { username = '', password = '', protocol } = parsed[0] ?? {};
  return connect({
    servers: parsed.map(({ host }) => host),
    ...(username && { user: decodeURIComponent(username), pass: decodeURIComponent(password) }),
    ...(protocol === 'tls:' && { tls: {} }),
    maxReconnectAttempts: -1,
    reconnectTimeWait: 250,
    pingInterval: 5000,
    // Otherwise every request takes a stack trace, in case it fails.
    noAsyncTraces: true,
  });
}
