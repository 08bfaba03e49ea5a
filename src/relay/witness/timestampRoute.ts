import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Context } from '../Context.ts';
import { refusal, type RefusalCode } from '../refusals.ts';
import { hasToken } from '../signIn.ts';
import { MAX_REQUEST_BYTES } from './readRequest.ts';

const QUERY = 'application/timestamp-query';
const BODY_MS = 5000;

const STATUSES = {
  'token-required': 401,
  'no-witness': 404,
  'stamp-too-slow': 408,
  'stamp-too-large': 413,
  'stamp-type': 415,
  'too-many-stamps': 429,
  'witness-unavailable': 503,
} satisfies Partial<Record<RefusalCode, number>>;

type Refused = keyof typeof STATUSES;

const CORS = {
  'Access-Control-Allow-Origin': '*',
  'Access-Control-Allow-Headers': 'Authorization, Content-Type',
  'Access-Control-Expose-Headers': 'Retry-After',
};

type Setting = Pick<Context, 'witness' | 'stamps' | 'observer' | 'token'>;

/** RFC 3161 over HTTP (3.4). */
export function timestampRoute(
  setting: Setting,
  addressOf: (request: IncomingMessage) => string,
): RequestListener {
  async function answer(request: IncomingMessage): Promise<Uint8Array | Refused> {
    if (!setting.stamps) return 'no-witness';
    if (!hasToken(setting, tokenIn(request))) return 'token-required';
    if (request.headers['content-type']?.split(';')[0]?.trim().toLowerCase() !== QUERY) return 'stamp-type';
    // A socket that has closed no longer tells its address.
    const address = addressOf(request);
    const body = await bodyOf(request);
    return typeof body === 'string' ? body : setting.stamps.answer(body, address, 'http');
  }

  return (request, response) => {
    // Otherwise any page could have its visitors spend the operator's account with an outside authority.
    if (setting.witness?.certificate)
      for (const [name, value] of Object.entries(CORS)) response.setHeader(name, value);
    if (request.method !== 'POST') {
      const status = request.method === 'OPTIONS' ? 204 : 405;
      return void response.writeHead(status, { Allow: 'POST, OPTIONS', Connection: 'close' }).end();
    }
    void answer(request).then((result) => {
      if (typeof result !== 'string')
        return void response.setHeader('Content-Type', 'application/timestamp-reply').end(result);
      setting.observer.refusal(result);
      refuse(response, result);
    });
  };
}

function refuse(response: ServerResponse, code: Refused): void {
  const { message, retryMs } = refusal(code);
  if (retryMs) response.setHeader('Retry-After', Math.ceil(retryMs / 1000));
  if (code === 'token-required') response.setHeader('WWW-Authenticate', 'Basic realm="timestamp"');
  // Closing spares the relay the rest of the body.
  response.writeHead(STATUSES[code], { 'Content-Type': 'text/plain; charset=utf-8', Connection: 'close' });
  response.end(`${message}\n`);
}

/** As a bearer token, or as the password of any user, which is all that most signing programs can send. */
function tokenIn({ headers }: IncomingMessage): string {
  const [, scheme = '', value = ''] = /^(basic|bearer) +(.*)$/i.exec(headers.authorization ?? '') ?? [];
  if (scheme.toLowerCase() === 'bearer') return value;
  return Buffer.from(value, 'base64')
    .toString()
    .replace(/^[^:]*:/, '');
}

function bodyOf(request: IncomingMessage): Promise<Uint8Array | Refused> {
  return new Promise((resolve) => {
    let body = Buffer.alloc(0);
    const timer = setTimeout(resolve, BODY_MS, 'stamp-too-slow');
    request.on('close', () => clearTimeout(timer));
    request.on('end', () => resolve(body));
    request.on('data', (chunk: Buffer) => {
      if (body.length + chunk.length > MAX_REQUEST_BYTES) resolve('stamp-too-large');
      else body = Buffer.concat([body, chunk]);
    });
  });
}
