import { randomUUID, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { OctetString } from '@peculiar/asn1-schema';
import { AlgorithmIdentifier, Extension, Extensions } from '@peculiar/asn1-x509';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { encode, parseDer, sequence } from '../../src/documents/asn1.ts';
import { readSignedData } from '../../src/documents/cms/structure.ts';
import { readToken } from '../../src/documents/cms/token.ts';
import { together } from '../../src/documents/knowledge.ts';
import { OwnWitness, POLICY } from '../../src/relay/witness/OwnWitness.ts';
import { toFrame } from '../../src/sync/protocol.ts';
import { relayHere, witnessingRelay } from '../support/relay.ts';
import { lacks } from '../support/tools.ts';
import { anchorOf, requestFor } from '../support/witness.ts';
import { dial, signedIn } from './wire.ts';
import { bytesOf, HASH, opensslTs, post, stamp } from './witnessing.ts';

const ts = opensslTs();
const start = (options) => witnessingRelay(ts.path(randomUUID()), options);
const REQUEST = encode(requestFor(HASH));
const tokenIn = (response) => parseDer(response).at(1).encoded;

test('a token from the socket has the clock’s time, and counts only once its witness is trusted', async () => {
  const at = new Date('2031-05-06T07:08:09.900Z');
  const relay = await start({ now: () => at.getTime() });
  const alice = await signedIn(relay, 'alice');
  expect(alice.welcome.can).toContain('witness');
  const nonce = Uint8Array.of(0, 200, 3);
  const { bytes, ...head } = await stamp(alice, encode(requestFor(HASH, { nonce: nonce.buffer })), 7);
  expect(head).toEqual({ t: 'stamped', ref: 7 });

  const read = (witness) =>
    readToken(tokenIn(bytes), HASH, { ...together({ anchors: [anchorOf(witness)] }), at });
  const token = await read(relay.witness);
  expect(token).toMatchObject({
    time: '2031-05-06T07:08:11.000Z',
    nonce,
    witness: { name: 'witness.example' },
  });
  expect(token.witness.trustedThrough).toBe(token.witness.fingerprint);
  expect((await read(OwnWitness.fresh('witness.example'))).witness.trustedThrough).toBeUndefined();
  expect(relay.log).toEqual([]);
  expect(await (await fetch(`${relay.url}metrics`)).text()).toContain('stamps_total{outcome="granted"} 1');
});

test('mail does not wait for a burst of stamps', async () => {
  const alice = await signedIn(await start(), 'alice');
  for (let ref = 2; ref < 32; ref++) alice.socket.send(toFrame({ t: 'stamp', ref }, REQUEST));
  const answers = [await alice.send('bob')];
  while (answers.length < 31) answers.push(await alice.next());
  expect(answers.at(-1)).toMatchObject({ t: 'stamped', ref: 31 });
});

test('a relay with no witness says so on every way in', async () => {
  const relay = await relayHere(ts.path('plain'));
  const alice = await signedIn(relay, 'alice');
  expect(alice.welcome.can).not.toContain('witness');
  expect(await stamp(alice, REQUEST)).toMatchObject({ code: 'no-witness' });
  expect((await post(relay, REQUEST)).status).toBe(404);
  expect((await fetch(`${relay.url}witness.pem`)).status).toBe(404);
});

test('the certificate lasts thirty years, is no authority’s, and is only for timestamps', () => {
  const certificate = new X509Certificate(OwnWitness.fresh('a.example', () => Date.UTC(2030, 5)).certificate);
  expect(certificate).toMatchObject({ subject: 'CN=a.example', ca: false, keyUsage: ['1.3.6.1.5.5.7.3.8'] });
  expect(new Date(certificate.validTo).getUTCFullYear()).toBe(2060);
  expect(certificate.verify(certificate.publicKey)).toBe(true);
});

describe.skipIf(lacks('openssl'))('OpenSSL', () => {
  test('accepts the response to each kind of request, and to no other request', async () => {
    const relay = await start();
    const pem = await (await fetch(`${relay.url}witness.pem`)).text();
    const kinds = [
      '-sha256 -cert',
      '-sha256 -no_nonce',
      '-sha384 -cert -no_nonce',
      `-sha512 -tspolicy ${POLICY}`,
    ];
    const serials = new Set();
    for (const flags of kinds) {
      const query = ts.query(flags);
      const reply = await post(relay, query);
      expect(reply.headers.get('content-type')).toBe('application/timestamp-reply');
      const response = await bytesOf(reply);
      const lent = flags.includes('-cert') ? '' : ' -untrusted ca.pem';
      expect(ts.verify(query, response, pem, lent)).toBe('Verification: OK');
      expect(() => ts.verify(ts.query(), response, pem, lent)).toThrow();
      expect(readSignedData(tokenIn(response)).certificates).toHaveLength(flags.includes('-cert') ? 1 : 0);
      serials.add(/Serial number: (\w+)/.exec(ts.describe(response))[1]);
    }
    expect(serials.size).toBe(kinds.length);
  });

  test('reads the right reason in each rejection', async () => {
    let now = Date.now();
    const relay = await start({ now: () => now });
    const made = (more) => encode(requestFor(HASH, more));
    const laden = requestFor(HASH);
    laden.messageImprint.hashAlgorithm = new AlgorithmIdentifier({
      algorithm: laden.messageImprint.hashAlgorithm.algorithm,
      parameters: encode(new OctetString(Uint8Array.of(1, 2, 3))).buffer,
    });
    const extensions = new Extensions([new Extension({ extnID: '1.2.3', extnValue: new OctetString(1) })]);
    const fields = parseDer(REQUEST).children.map(({ encoded }) => encoded);
    const reasons = {
      'unsupported algorithm': [ts.query('-sha1'), ts.query('-md5'), encode(laden)],
      'wrong format': [
        encode(requestFor('ab'.repeat(31))),
        Buffer.from('hello'),
        Buffer.alloc(0),
        REQUEST.subarray(0, -1),
        Buffer.concat([REQUEST, REQUEST]),
        sequence(...fields, encode(new OctetString(1))),
      ],
      'not permitted or supported': [
        made({ version: 2 }),
        made({ nonce: new Uint8Array(65).fill(1).buffer }),
      ],
      'policy is not supported': [ts.query('-sha256 -tspolicy 1.2.3')],
      'extension is not supported': [made({ extensions })],
    };
    const said = async (request) => ts.describe(await bytesOf(post(relay, request)));
    for (const [reason, requests] of Object.entries(reasons))
      for (const request of requests)
        expect(await said(request)).toMatch(
          new RegExp(`Rejected.*Failure info: [^\\n]*${reason}.*Not included`, 's'),
        );
    now = Date.UTC(2001, 0);
    expect(await said(REQUEST)).toContain('time source is not available');
  });
});

test('any page may ask over HTTP, with the right method, type and size', async () => {
  const relay = await start();
  const preflight = await fetch(`${relay.url}timestamp`, { method: 'OPTIONS' });
  expect(preflight.headers.get('access-control-allow-headers')).toContain('Content-Type');
  for (const response of [preflight, await post(relay, REQUEST), await fetch(`${relay.url}witness.pem`)])
    expect([response.ok, response.headers.get('access-control-allow-origin')]).toEqual([true, '*']);
  expect((await fetch(`${relay.url}timestamp`)).status).toBe(405);
  expect((await post(relay, REQUEST, { 'Content-Type': 'text/plain' })).status).toBe(415);
  expect((await post(relay, Buffer.alloc(1001))).status).toBe(413);
  expect(await stamp(await signedIn(relay, 'alice'), Buffer.alloc(1001))).toMatchObject({
    code: 'stamp-too-large',
  });
});

test('a body that never ends loses its connection', async () => {
  const relay = await start();
  const socket = connect(new URL(relay.url).port, '127.0.0.1').setEncoding('utf8');
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const headers = 'Content-Type: application/timestamp-query\r\nContent-Length: 70\r\nExpect: 100-continue';
  socket.write(`POST /timestamp HTTP/1.1\r\nHost: relay\r\n${headers}\r\n\r\n0`);
  await once(socket, 'data');
  vi.advanceTimersByTime(5000);
  vi.useRealTimers();
  expect((await socket.toArray()).join('')).toMatch(/^HTTP\/1.1 408/);
});

test('a join token guards timestamps, but not the certificate', async () => {
  const relay = await start({ token: 'open: sesame' });
  const status = async (Authorization) =>
    (await post(relay, REQUEST, Authorization && { Authorization })).status;
  expect([await status(), await status('Bearer open'), await status(`Basic ${btoa('me:')}`)]).toEqual([
    401, 401, 401,
  ]);
  expect([await status('Bearer open: sesame'), await status(`Basic ${btoa('me:open: sesame')}`)]).toEqual([
    200, 200,
  ]);
  expect((await fetch(`${relay.url}witness.pem`)).status).toBe(200);
  expect(await stamp(await dial(relay), REQUEST)).toMatchObject({ code: 'not-signed-in' });
});

test('one address cannot use up the rate, nor strangers the users’ half, and mail goes on', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
  const relay = await start({ addressHeader: 'From', limits: { stamps: 8, addressStamps: 3 } });
  const from = (host) => ({ From: `192.0.2.${host}` });
  const statuses = [];
  for (const host of [1, 1, 1, 1, 1, 2, 3]) statuses.push((await post(relay, REQUEST, from(host))).status);
  expect(statuses).toEqual([200, 200, 200, 429, 429, 200, 429]);

  const users = [];
  for (const host of [1, 4, 5]) users.push(await signedIn(relay, 'alice', { headers: from(host) }));
  const granted = [];
  for (const user of [0, 1, 1, 1, 1, 2, 2]) granted.push((await stamp(users[user], REQUEST)).t === 'stamped');
  expect(granted).toEqual([false, true, true, true, false, true, false]);
  expect(await stamp(users[0], REQUEST)).toMatchObject({ code: 'too-many-stamps', retryMs: 10_000 });
  expect((await users[0].send('bob')).t).toBe('stored');

  vi.advanceTimersByTime(60_000);
  expect((await post(relay, REQUEST, from(1))).status).toBe(200);
});
