import { createDecipheriv, createECDH, hkdfSync, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { importJWK, jwtVerify } from 'jose';
import { expect, onTestFinished } from 'vitest';

/** A push service on loopback, with the browsers' keys too. It shares no code with the sender. */
export async function pushService() {
  const browsers = new Map();
  const faults = [];
  const server = createServer(async (request, response) => {
    try {
      const { key, ...secrets } = browsers.get(request.url);
      const body = await buffer(request);
      expect([request.method, request.headers['content-encoding']]).toEqual(['POST', 'aes128gcm']);
      const claims = await checkToken(request.headers.authorization, key, service.origin);
      const text = decrypt(body, secrets);
      const { headers, url: path } = request;
      service.pushes.push({ path, headers, claims, size: body.length, text, payload: JSON.parse(text) });
      await service.holding;
      response.writeHead(...(service.answers.shift() ?? [201])).end();
    } catch (error) {
      faults.push(error);
      response.writeHead(400).end();
    }
  });
  server.on('connection', () => service.connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => void server.close().closeAllConnections();
  onTestFinished(() => {
    close();
    expect(faults).toEqual([]);
  });

  const service = {
    origin: `http://127.0.0.1:${server.address().port}`,
    connections: 0,
    pushes: [],
    /** The status and headers of the next answers. */
    answers: [],
    /** While it is pending, no push is answered. */
    holding: undefined,
    close,
    /** As a browser does, for the relay with this VAPID key. */
    subscribe(key) {
      const [path, curve, auth] = [`/${crypto.randomUUID()}`, createECDH('prime256v1'), randomBytes(16)];
      const p256dh = curve.generateKeys('base64url');
      browsers.set(path, { key, curve, auth });
      return { endpoint: service.origin + path, p256dh, auth: auth.toString('base64url') };
    },
  };
  return service;
}

/** RFC 8292. */
async function checkToken(authorization, key, audience) {
  const [, token, named] = /^vapid t=(\S+), k=(\S+)$/.exec(authorization);
  expect(named).toBe(key);
  const [x, y] = [1, 33].map((at) => Buffer.from(key, 'base64url').toString('base64url', at, at + 32));
  const publicKey = await importJWK({ kty: 'EC', crv: 'P-256', x, y }, 'ES256');
  const { payload } = await jwtVerify(token, publicKey, { audience, requiredClaims: ['exp', 'sub'] });
  expect(payload.exp * 1000).toBeLessThan(Date.now() + 86_400_000);
  return payload;
}

/** RFC 8291, for one record. */
function decrypt(body, { curve, auth }) {
  const [salt, theirs, record] = [body.subarray(0, 16), body.subarray(21, 86), body.subarray(86)];
  const derive = (...args) => Buffer.from(hkdfSync('sha256', ...args));
  const info = Buffer.concat([Buffer.from('WebPush: info\0'), curve.getPublicKey(), theirs]);
  const secret = derive(curve.computeSecret(theirs), auth, info, 32);
  const decipher = createDecipheriv(
    'aes-128-gcm',
    derive(secret, salt, 'Content-Encoding: aes128gcm\0', 16),
    derive(secret, salt, 'Content-Encoding: nonce\0', 12),
  ).setAuthTag(record.subarray(-16));
  const padded = Buffer.concat([decipher.update(record.subarray(0, -16)), decipher.final()]);
  return padded.toString('utf8', 0, padded.lastIndexOf(2));
}
