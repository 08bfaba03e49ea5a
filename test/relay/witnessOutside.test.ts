import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { witnessSettings } from '../../src/cli/witnessSettings.ts';
import { OutsideWitness } from '../../src/relay/witness/OutsideWitness.ts';
import { toFrame } from '../../src/sync/protocol.ts';
import { countersign } from '../support/command.ts';
import { relayHere, relayProcess } from '../support/relay.ts';
import { lacks } from '../support/tools.ts';
import { requestFor } from '../support/witness.ts';
import { documented } from './documented.ts';
import { signedIn } from './wire.ts';
import { bytesOf, HASH, opensslTs, post, stamp } from './witnessing.ts';

const ts = opensslTs();

const CONFIG = `[tsa]
default_tsa = own
[own]
serial = serial
signer_cert = tsa.crt
signer_key = tsa.key
signer_digest = sha256
default_policy = 1.2.3.4
other_policies = 1.2.3.5
digests = sha256
`;
const replyTo = (query) => ts.openssl(`ts -reply -config tsa.cnf -queryfile ${ts.saved('in.tsq', query)}`);

/** `openssl ts -reply` on loopback, until `act` is changed. */
async function mockAuthority() {
  const mock = { seen: [], act: (response, query) => response.end(replyTo(query)) };
  const server = createServer(async (request, response) => {
    mock.seen.push(request);
    mock.act(response, await buffer(request));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  mock.stop = () => server.close().closeAllConnections();
  onTestFinished(mock.stop);
  mock.url = `http://me:hunter%402@127.0.0.1:${server.address().port}/tsr?key=hunter3`;
  return mock;
}

async function start(timeoutMs) {
  const mock = await mockAuthority();
  const witness = new OutsideWitness(new URL(mock.url), timeoutMs);
  const relay = await relayHere(ts.path(randomUUID()), { witness });
  return { mock, relay, alice: await signedIn(relay, 'alice') };
}

const UNAVAILABLE = { t: 'refused', ref: 1, code: 'witness-unavailable', retryMs: 30_000 };

describe.skipIf(lacks('openssl'))('with an outside authority', () => {
  let certificate;
  beforeAll(() => {
    ({ certificate } = ts.authority('tsa'));
    ts.saved('tsa.cnf', CONFIG);
  });

  test('its tokens and rejections come through, and only well-formed requests reach it', async () => {
    const { mock, relay, alice } = await start();
    expect(alice.welcome.can).toContain('witness');
    const query = ts.query('-sha256 -cert -tspolicy 1.2.3.5');
    expect(ts.verify(query, (await stamp(alice, query)).bytes, certificate)).toBe('Verification: OK');
    expect(mock.seen[0]).toMatchObject({
      url: '/tsr?key=hunter3',
      headers: {
        authorization: `Basic ${btoa('me:hunter@2')}`,
        'content-type': 'application/timestamp-query',
      },
    });
    const rejected = await post(relay, ts.query('-sha512'));
    expect(rejected.headers.has('access-control-allow-origin')).toBe(false);
    expect(ts.describe(await bytesOf(rejected))).toContain('Message digest algorithm is not supported');
    for (const bad of [Buffer.from('GET /'), ts.query('-sha1')])
      expect(ts.describe((await stamp(alice, bad)).bytes)).toContain('Rejected');
    expect(mock.seen).toHaveLength(2);
    expect((await fetch(`${relay.url}witness.pem`)).status).toBe(404);
  });

  test('whatever else it does is a refusal to try again, and no redirect is followed', async () => {
    const { mock, relay, alice } = await start();
    const elsewhere = await mockAuthority();
    const query = ts.query();
    const acts = [
      (response) => response.writeHead(307, { Location: elsewhere.url.replace(/me:.*@/, '') }).end(),
      (response) => response.writeHead(500).end(replyTo(query)),
      (response) => response.end('<h1>Welcome</h1>'),
      (response) => response.end(replyTo(query).subarray(0, -1)),
      (response) => response.end(Buffer.concat([replyTo(query), Buffer.alloc(1)])),
      (response) => response.end(replyTo(ts.query())),
      (response) => response.end(replyTo(Buffer.from(query).fill(0, 30, 40))),
      (response) => response.destroy(),
    ];
    for (mock.act of acts) expect(await stamp(alice, query), String(mock.act)).toMatchObject(UNAVAILABLE);
    expect(elsewhere.seen).toEqual([]);

    mock.act = (response) => response.write(Buffer.alloc(32_001));
    await expect(new OutsideWitness(new URL(mock.url)).respond(requestFor(HASH))).rejects.toThrow(
      'too large',
    );
    mock.stop();
    const down = await post(relay, query);
    expect([down.status, down.headers.get('retry-after')]).toEqual([503, '30']);
    expect(relay.log.join()).toContain('"event":"witness-failed","cause":"status 307"');
    expect(relay.log.join()).not.toContain('hunter');
  });

  test('a response that stalls is given up', async () => {
    const { mock, relay, alice } = await start(100);
    mock.act = (response) => response.write('0');
    expect(await stamp(alice, ts.query())).toMatchObject(UNAVAILABLE);
    expect(relay.log.join()).toContain('no answer in time');
  });

  test('while it is slow, mail overtakes the stamps, and only sixteen wait', async () => {
    const { mock, alice } = await start(60_000);
    const query = ts.query();
    const held = [];
    mock.act = (response) => held.push(response);
    for (let ref = 2; ref < 18; ref++) alice.socket.send(toFrame({ t: 'stamp', ref }, query));
    expect(await stamp(alice, query)).toMatchObject(UNAVAILABLE);
    expect((await alice.send('bob')).t).toBe('stored');
    await expect.poll(() => held.length).toBe(16);
    held[0].end(replyTo(query));
    expect((await alice.next()).t).toBe('stamped');
    mock.act = (response) => response.end(replyTo(query));
    expect((await stamp(alice, query)).t).toBe('stamped');
  });
});

describe.skipIf(lacks('openssl', 'curl'))('the command', () => {
  test('gives a timestamp by the manual’s steps, and passes requests to another relay', async () => {
    const origin = ['--origin', 'https://chat.example.org'];
    const own = await relayProcess('--port', '0', '--data', ts.path('own'), '--witness', ...origin);
    const { port, witness } = JSON.parse(own.output.join('').split('\n')[0]);
    ts.saved('contract.pdf', 'agreed');
    const steps = documented('sh', 'Other programs post').replaceAll('localhost:7420', `127.0.0.1:${port}`);
    expect(String(ts.run('sh', ['-ec', steps]))).toContain('Verification: OK');
    expect(String(ts.openssl('x509 -in witness.pem -noout -subject'))).toContain('chat.example.org');
    expect(witness).toMatch(/^[0-9a-f]{64}$/);

    const tsa = `http://me:hunter2@127.0.0.1:${port}/timestamp`;
    const passing = await relayProcess('--port', '0', '--data', ts.path('passing'), '--tsa', tsa);
    const query = ts.query();
    const pem = ts.openssl('x509 -in witness.pem');
    expect(ts.verify(query, await bytesOf(post(passing, query)), pem)).toBe('Verification: OK');
    await expect.poll(() => own.output.join() + passing.output.join()).toMatch(/new-witness.*open-tsa/s);
    expect(passing.output.join()).not.toContain('hunter');
  });

  test('refuses both kinds of witness at once', () => {
    const { status, stderr } = countersign('relay', '--witness', '--tsa', 'http://127.0.0.1/');
    expect([status, stderr]).toEqual([2, expect.stringContaining('Give --witness or --tsa, not both.')]);
  });
});

test('flags that cannot work are usage errors, which repeat no password', async () => {
  const mistakes = [
    { tsa: 'ftp://me:hunter2@example.org' },
    { tsa: 'https://me:hunter2@' },
    { 'witness-key': 'own.pem' },
    { witness: true, 'witness-replaces': 'old' },
  ];
  for (const values of mistakes)
    await expect(witnessSettings({ host: '127.0.0.1', ...values }, [])).rejects.toMatchObject({
      code: 'usage',
      message: expect.not.stringContaining('hunter'),
    });
});
