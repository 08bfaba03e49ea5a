import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { ownCard } from '../../src/sync/own/ownCard.ts';
import { toFrame } from '../../src/sync/protocol.ts';
import { countersign } from '../support/command.ts';
import { relayHere, relayProcess } from '../support/relay.ts';
import { lacks, scratch } from '../support/tools.ts';
import { keysOf, world } from '../support/world.ts';
import { cards, dial, PARCEL, signedIn, w } from './wire.ts';

const { path, run } = scratch();
const fresh = () => path(crypto.randomUUID());

test('an envelope waits for its receiver, and comes again until it is acknowledged', async () => {
  const relay = await relayHere(fresh());
  expect(await (await signedIn(relay, 'alice')).send('bob')).toEqual({ t: 'stored', ref: 1, seq: 1 });
  await (await signedIn(relay, 'bob')).next();
  const bob = await signedIn(relay, 'bob');
  const { seq, bytes } = await bob.next();
  expect(String(bytes)).toBe('sealed');
  bob.socket.send(toFrame({ t: 'ack', seq: seq + 100 }));
  await expect.poll(() => relay.mailboxes.read(w.ids.bob, 0, { count: 9, bytes: 99 })).toEqual([]);
});

test('only its sender learns that an envelope still waits, until it is acknowledged', async () => {
  const relay = await relayHere(fresh());
  const [alice, carol] = [await signedIn(relay, 'alice'), await signedIn(relay, 'carol')];
  expect(alice.welcome.can).toEqual(['track', 'parcels', 'devices']);
  const { seq } = await alice.send('bob');
  expect([await alice.waits('bob', seq), await carol.waits('bob', seq)]).toEqual([true, false]);
  const bob = await signedIn(relay, 'bob');
  expect((await bob.next()).seq).toBe(seq);
  bob.socket.send(toFrame({ t: 'ack', seq }));
  await expect.poll(() => alice.waits('bob', seq)).toBe(false);
});

test('anyone signed in fetches a parcel, and only its owner changes or drops it', async () => {
  const relay = await relayHere(fresh());
  const [alice, bob] = [await signedIn(relay, 'alice'), await signedIn(relay, 'bob')];
  const part = Buffer.alloc(64_000, 'part');
  expect(await alice.put(3, part)).toEqual({ t: 'stored', ref: 1 });
  for (const size of [0, 64_001]) expect((await alice.put(4, Buffer.alloc(size))).code).toBe('bad-part');
  await bob.put(3, Buffer.from('his own'));
  await bob.drop();
  expect(part.equals((await bob.get('alice', 3)).bytes)).toBe(true);
  expect(await bob.get('alice', 4)).toEqual({ t: 'part', ref: 1 });
  expect(await alice.drop()).toEqual({ t: 'stored', ref: 1 });
  expect(await bob.get('alice', 3)).toEqual({ t: 'part', ref: 1 });
});

test.each([
  ['another key', { signer: 'bob' }, 'bad-signature'],
  ['an earlier challenge', { nonce: '0'.repeat(32) }, 'bad-signature'],
  ['a challenge passed on by another relay', { origin: 'https://other.example' }, 'wrong-origin'],
  ['that challenge under this relay’s name', { signedOrigin: 'https://other.example' }, 'bad-signature'],
  ['a card that was altered', { card: `${cards.alice.slice(0, -8)}AAAAAAAA` }, 'bad-card'],
])('a mailbox is not opened by %s', async (_, how, code) => {
  const client = await dial(await relayHere(fresh()));
  expect(await client.hello('alice', how)).toMatchObject({ t: 'refused', code });
  await client.closed;
});

test('a retired key no longer opens the mailbox', async () => {
  const relay = await relayHere(fresh());
  const later = await world(['alice']);
  await changeKey(later.core, later.party('alice'), { next: await keysOf('alice, later') });
  const card = (await ownCard(later.core, w.ids.alice)).jws;
  expect((await (await dial(relay)).hello('alice', { card, signer: 'alice, later' })).t).toBe('welcome');
  const thief = await world(['alice']);
  const newer = (await ownCard(thief.core, w.ids.alice, { after: Date.now() * 2 })).jws;
  expect(await (await dial(relay)).hello('alice', { card: newer })).toMatchObject({ code: 'moved' });
});

test('nothing is sent or collected before signing in, and nonsense ends the connection', async () => {
  const relay = await relayHere(fresh());
  for (const [frame, code] of [
    [{ t: 'send', ref: 1, to: w.ids.bob }, 'not-signed-in'],
    [{ t: 'ack', seq: 1 }, 'not-signed-in'],
    [{ t: 'track', ref: 1, to: w.ids.bob, seq: 1 }, 'not-signed-in'],
    [{ t: 'get', ref: 1, owner: w.ids.bob, parcel: PARCEL, index: 0 }, 'not-signed-in'],
    [{ t: 'send', ref: 1, to: '*' }, 'malformed'],
  ]) {
    expect((await (await dial(relay)).ask(frame)).code).toBe(code);
  }
});

test('a join token closes the relay to outsiders', async () => {
  const relay = await relayHere(fresh(), { token: 'sesame' });
  expect((await (await dial(relay)).hello('alice', { token: 'wrong' })).code).toBe('token-required');
  expect((await (await dial(relay)).hello('alice', { token: 'sesame' })).t).toBe('welcome');
  expect((await (await dial(relay)).ask({ t: 'lookup', ref: 1, id: w.ids.alice })).code).toBe(
    'token-required',
  );
  expect(
    (await (await dial(relay)).ask({ t: 'lookup', ref: 1, id: w.ids.alice, token: 'sesame' })).card,
  ).toBe(cards.alice);
});

test('each limit is refused by name, and the connection goes on', async () => {
  const relay = await relayHere(fresh(), { limits: { mailbox: 1, storage: 1000, rate: 1, connections: 1 } });
  const alice = await signedIn(relay, 'alice');
  const codes = [];
  for (const [to, size] of [
    ['bob', 1_000_001],
    ['bob', 9],
    ['bob', 9],
    ['carol', 2000],
  ])
    codes.push((await alice.send(to, Buffer.alloc(size))).code);
  expect(codes).toEqual(['frame-too-large', undefined, 'mailbox-full', 'relay-full']);
  await expect
    .poll(() => alice.send('bob'), { interval: 1 })
    .toMatchObject({ code: 'rate-limited', retryMs: 1000 });
  expect((await (await dial(relay)).next()).code).toBe('too-many-connections');
  alice.socket.send(Buffer.alloc(3_000_000));
  expect((await alice.closed)[0]).toBe(1009);
});

test('a reader who does not acknowledge is sent only a window of their mail', async () => {
  const relay = await relayHere(fresh());
  const [alice, bob] = [await signedIn(relay, 'alice'), await signedIn(relay, 'bob')];
  for (let count = 0; count < 8; count++) await alice.send('bob', Buffer.alloc(500_000));
  const first = [await bob.next(), await bob.next(), await bob.next(), await bob.next()];
  expect(await bob.ask({ t: 'ping' })).toEqual({ t: 'pong' });
  expect((await bob.ask({ t: 'ack', seq: first[3].seq })).t).toBe('envelope');
});

test('a connection that goes silent, or never signs in, is ended', async () => {
  const relay = await relayHere(fresh(), { heartbeatMs: 1000 });
  const [silent, idle, alive] = [
    await signedIn(relay, 'alice', { autoPong: false }),
    await dial(relay),
    await signedIn(relay, 'bob'),
  ];
  await Promise.all([silent.closed, idle.closed]);
  expect(await alive.ask({ t: 'ping' })).toEqual({ t: 'pong' });
});

test('the command serves the app, health and metrics, logs no content, and shuts down gracefully', async () => {
  const data = fresh();
  writeFileSync(path('token'), '\uFEFFsesame\r\n');
  const relay = await relayProcess('--port', '0', '--data', data, '--token-file', path('token'));
  const page = await fetch(relay.url);
  expect(await page.text()).toContain('name="countersign-relay"');
  expect(page.headers.get('x-content-type-options')).toBe('nosniff');
  expect(await (await fetch(`${relay.url}health`)).json()).toEqual({ status: 'ok' });
  expect(countersign('relay', '--port', '0', '--data', data)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('another relay'),
  });

  const alice = await dial(relay);
  await alice.hello('alice', { token: 'sesame' });
  await alice.ask({ t: 'send', ref: 1, to: w.ids.bob }, Buffer.from('sealed'));
  await (await dial(relay)).hello('bob');
  const metrics = await (await fetch(`${relay.url}metrics`)).text();
  expect(metrics).toMatch(/^countersign_envelopes_stored_total 1$/m);
  expect(metrics).toMatch(/^countersign_refusals_total\{code="token-required"\} 1$/m);

  expect(await relay.kill('SIGTERM')).toEqual([0, null]);
  expect((await alice.next()).code).toBe('shutting-down');
  await expect
    .poll(() =>
      relay.output
        .join('')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).event),
    )
    .toEqual(['listening', 'refused', 'refused', 'stopped']);
  expect(relay.output.join('') + metrics).not.toMatch(/alice|bob|sealed|sesame|[0-9a-f]{64}/);
});

describe.skipIf(lacks('openssl'))('with a certificate', () => {
  test('the relay speaks TLS', async () => {
    run(
      'openssl',
      'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost -keyout key.pem -out cert.pem'.split(
        ' ',
      ),
    );
    const relay = await relayProcess(
      '--port',
      '0',
      '--data',
      fresh(),
      '--tls-cert',
      path('cert.pem'),
      '--tls-key',
      path('key.pem'),
    );
    expect(relay.url).toMatch(/^https:/);
    await signedIn(relay, 'alice', { ca: readFileSync(path('cert.pem')) });
  });
});

test('behind a proxy, the relay answers to the origin that it is given', async () => {
  const relay = await relayHere(fresh(), { origins: ['https://chat.example.org'] });
  expect((await (await dial(relay)).hello('alice', { origin: 'https://chat.example.org' })).t).toBe(
    'welcome',
  );
});
