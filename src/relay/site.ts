import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { CONTENT_SECURITY_POLICY } from '../contentSecurityPolicy.ts';
import { CountersignError, messageOf } from '../error.ts';

const HEADERS = {
  'Content-Security-Policy': `${CONTENT_SECURITY_POLICY}; frame-ancestors 'none'`,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Permissions-Policy': 'microphone=(self), camera=(), geolocation=()',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
};

/** Serves the built app on loopback. Port 0 picks a free one. */
export async function serve(port: number): Promise<{ server: Server; url: string }> {
  // `dev` looks files up at each request, so a rebuild under a running server does not break it.
  const files = sirv(fileURLToPath(new URL('../../dist', import.meta.url)), { dev: true, etag: true });
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    if (request.method === 'GET' || request.method === 'HEAD') files(request, response);
    else response.writeHead(405, { Allow: 'GET, HEAD' }).end();
  });
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (cause) {
    const inUse = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const reason = inUse
      ? 'is in use. Countersign may be running already'
      : `cannot be opened (${messageOf(cause)})`;
    throw new CountersignError('usage', `Port ${port} ${reason}. Choose another with --port.`, { cause });
  }
  return { server, url: `http://localhost:${(server.address() as AddressInfo).port}/` };
}
