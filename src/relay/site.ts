import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import type { RequestListener, Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { CONTENT_SECURITY_POLICY } from '../contentSecurityPolicy.ts';
import { CountersignError, messageOf } from '../error.ts';

const APP = fileURLToPath(new URL('../../dist', import.meta.url));

const HEADERS = {
  'Content-Security-Policy': `${CONTENT_SECURITY_POLICY}; frame-ancestors 'none'`,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Permissions-Policy': 'microphone=(self), camera=(self), geolocation=()',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
};

export interface Page {
  status?: number;
  type: string;
  body: string;
  headers?: Record<string, string>;
}

/** A page to get, or a listener that takes every method. */
export type Routes = Partial<Record<string, (() => Promise<Page>) | { listener: RequestListener }>>;

/** Serves the built app, and these routes in front of it. */
export function site(routes: Routes = {}, headers: Record<string, string> = {}): RequestListener {
  // `dev` looks files up at each request, so a rebuild under a running server does not break it.
  const serve = sirv(APP, { dev: true, etag: true });
  const files: RequestListener = (request, response) => {
    // sirv throws on a range that runs backwards, and nothing in the app asks for part of a file.
    delete request.headers.range;
    try {
      serve(request, response);
    } catch {
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end();
    }
  };
  return (request, response) => {
    for (const [name, value] of Object.entries({ ...HEADERS, ...headers })) response.setHeader(name, value);
    const path = request.url?.split('?')[0] ?? '';
    const route = path.startsWith('/') ? routes[path] : undefined;
    if (typeof route === 'object') route.listener(request, response);
    else if (request.method !== 'GET' && request.method !== 'HEAD')
      response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    else if (!route) files(request, response);
    else {
      route().then(
        ({ status = 200, type, body, headers: own }) =>
          response.writeHead(status, { 'Content-Type': type, ...own }).end(body),
        () => response.writeHead(500).end(),
      );
    }
  };
}

/** The app's page, marked so that it knows of the relay without having to ask for one. */
export async function pageWithRelay(): Promise<Page> {
  const page = await readFile(join(APP, 'index.html'), 'utf8');
  return {
    type: 'text/html; charset=utf-8',
    body: page.replace('<title>', '<meta name="countersign-relay" content="./" />\n    <title>'),
  };
}

/** Gives the port. Port 0 picks a free one. */
export async function listen(
  server: Pick<Server, 'listen' | 'address'>,
  port: number,
  host: string,
): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const inUse = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const reason = inUse
      ? 'is in use. Countersign may be running already'
      : `cannot be opened (${messageOf(cause)})`;
    throw new CountersignError(
      'usage',
      `Port ${port} ${reason}. Free it, or choose another with --port, where a browser starts with no users.`,
      { cause },
    );
  }
  return (server.address() as AddressInfo).port;
}
