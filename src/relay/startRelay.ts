import { createServer, type IncomingMessage } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocketServer } from 'ws';
import { MAX_FRAME_BYTES, SOCKET_PATH } from '../sync/protocol.ts';
import { Client } from './Client.ts';
import type { Context } from './Context.ts';
import { addressOf } from './limits/addressOf.ts';
import { Entrance } from './limits/Entrance.ts';
import { listen, pageWithRelay, site, type Page } from './site.ts';
import { Stamps } from './witness/Stamps.ts';
import { timestampRoute } from './witness/timestampRoute.ts';

export interface RelayOptions extends Omit<Context, 'entrance' | 'stamps'> {
  port: number;
  host: string;
  tls?: { cert: Buffer; key: Buffer };
  /** The header in which a proxy gives each visitor's address. */
  addressHeader?: string;
  heartbeatMs: number;
}

export interface Relay {
  url: string;
  port: number;
  /** Tells every client, lets them go, and closes the store. */
  stop: () => Promise<void>;
}

export async function startRelay(options: RelayOptions): Promise<Relay> {
  const { mailboxes, observer, limits, tls, host, witness } = options;
  const stamps = witness && new Stamps(witness, limits, observer);
  const visitor = (request: IncomingMessage): string =>
    addressOf(request, options.addressHeader, mailboxes.secret);
  const routes = {
    '/': pageWithRelay,
    '/index.html': pageWithRelay,
    '/timestamp': { listener: timestampRoute({ ...options, stamps }, visitor) },
    '/witness.pem': () => Promise.resolve(certificatePage(witness?.certificate)),
    '/metrics': async () => ({
      type: observer.registry.contentType,
      body: await observer.registry.metrics(),
    }),
    async '/health'() {
      const ok = await mailboxes.healthy();
      return {
        status: ok ? 200 : 503,
        type: 'application/json',
        body: JSON.stringify({ status: ok ? 'ok' : 'unavailable' }),
      };
    },
  };
  const server = tls
    ? createSecureServer(tls, site(routes, { 'Strict-Transport-Security': 'max-age=31536000' }))
    : createServer(site(routes));
  const port = await listen(server, options.port, host);

  const origin = (name: string): string =>
    new URL(`${tls ? 'https' : 'http'}://${name.includes(':') ? `[${name}]` : name}:${port}`).origin;
  const own = ['127.0.0.1', '0.0.0.0', '::'].includes(host) ? ['localhost', '127.0.0.1'] : [host];
  const entrance = new Entrance(limits);
  const context = { ...options, entrance, stamps, origins: [...options.origins, ...own.map(origin)] };

  const clients = new Set<Client>();
  // A frame a little past the limit is refused by name. One far past it is not even read.
  const sockets = new WebSocketServer({
    noServer: true,
    path: `/${SOCKET_PATH}`,
    maxPayload: 2 * MAX_FRAME_BYTES,
  });
  server.on('upgrade', (request, wire, head) => {
    sockets.handleUpgrade(request, wire, head, (socket) => {
      const client = new Client(context, socket, wire, visitor(request));
      clients.add(client);
      observer.connections.set(clients.size);
      socket.on('close', () => {
        clients.delete(client);
        observer.connections.set(clients.size);
      });
    });
  });
  const heartbeat = setInterval(() => {
    for (const client of clients) client.beat();
    entrance.sweep();
    stamps?.sweep();
  }, options.heartbeatMs);

  return {
    url: `${context.origins[0] ?? ''}/`,
    port,
    async stop() {
      clearInterval(heartbeat);
      server.close();
      for (const client of clients) client.end('shutting-down');
      for (let waited = 0; clients.size > 0 && waited < 2000; waited += 20) await sleep(20);
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
      witness?.close?.();
      await options.pusher?.stop();
      await mailboxes.close();
    },
  };
}

function certificatePage(pem: string | undefined): Page {
  return pem === undefined
    ? { status: 404, type: 'text/plain', body: 'This relay has no witness of its own.\n' }
    : { type: 'application/x-pem-file', body: pem, headers: { 'Access-Control-Allow-Origin': '*' } };
}
