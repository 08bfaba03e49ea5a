import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { ownCard } from '../../src/sync/own/ownCard.ts';
import { relayHere } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';
import { keysOf, world } from '../support/world.ts';
import { cards, dial, signedIn, w } from './wire.ts';

const { path } = scratch();
const fresh = () => path(crypto.randomUUID());
const behindProxy = (limits, folder = fresh()) =>
  relayHere(folder, { addressHeader: 'X-Forwarded-For', limits });
const from = (address) => ({ headers: { 'X-Forwarded-For': address } });

/** `pong` if the connection is taken, and otherwise the refusal's code. */
async function knock(relay, options) {
  const { t, code } = await (await dial(relay, options)).ask({ t: 'ping' });
  return code ?? t;
}

test.each([
  ['192.0.2.1', '192.0.2.2', 'pong'],
  ['192.0.2.1', '192.0.2.1:4711', 'address-connections'],
  ['192.0.2.1', '::ffff:192.0.2.1', 'address-connections'],
  ['192.0.2.1', '198.51.100.7, 192.0.2.1', 'address-connections'],
  ['2001:db8:0:100::1', '[2001:DB8:0:1ff:1:2:3:4]:443', 'address-connections'],
  ['2001:db8:0:100::1', '2001:db8:0:200::1', 'pong'],
  ['nonsense', 'other nonsense', 'address-connections'],
])('with one connection allowed to an address, after %s, %s gets %s', async (first, second, answer) => {
  const relay = await behindProxy({ addressConnections: 1 });
  expect([await knock(relay, from(first)), await knock(relay, from(second))]).toEqual(['pong', answer]);
});

test('unless the operator names the header it is ignored, and this machine has no limits by address', async () => {
  const relay = await relayHere(fresh(), { limits: { addressConnections: 1, addressCards: 1 } });
  for (const name of ['alice', 'bob', 'carol']) await signedIn(relay, name, from('192.0.2.1'));
});

test('a few addresses cannot take all the connections', async () => {
  const relay = await behindProxy({ connections: 40 });
  for (const address of ['192.0.2.1', '192.0.2.2', '192.0.2.3'])
    for (let count = 0; count < 35; count++) await knock(relay, from(address));
  expect(await knock(relay, from('192.0.2.4'))).toBe('pong');
});

test('a user has only so many connections, and gets back one that ends', async () => {
  const relay = await relayHere(fresh(), { limits: { userConnections: 1 } });
  const again = async () => (await dial(relay)).hello('alice');
  const alice = await signedIn(relay, 'alice');
  expect(await again()).toMatchObject({ code: 'user-connections', retryMs: 10_000 });
  await signedIn(relay, 'bob');
  alice.socket.close();
  await expect.poll(again).toMatchObject({ t: 'welcome' });
});

test('new cards are limited by address and in all, while a user who is here can change their key', async () => {
  const relay = await behindProxy({ addressCards: 1, cards: cards.alice.length * 3.2 });
  const hello = async (name, address, how) => (await dial(relay, from(address))).hello(name, how);
  await signedIn(relay, 'alice', from('192.0.2.1'));
  expect((await hello('bob', '192.0.2.1')).code).toBe('address-cards');
  await signedIn(relay, 'bob', from('192.0.2.2'));
  expect((await hello('carol', '192.0.2.3')).code).toBe('cards-full');
  const later = await world(['alice']);
  await changeKey(later.core, later.party('alice'), { next: await keysOf('alice, later') });
  const card = (await ownCard(later.core, w.ids.alice)).jws;
  expect((await hello('alice', '192.0.2.1', { card, signer: 'alice, later' })).t).toBe('welcome');
});

test('fetching counts against the rate by its size, and leaves room for a text', async () => {
  const relay = await relayHere(fresh(), { limits: { rate: 4 } });
  await (await signedIn(relay, 'alice')).put(0, Buffer.alloc(64_000));
  const start = performance.now();
  const bob = await signedIn(relay, 'bob');
  let parts = 0;
  while ((await bob.get('alice', 0)).t === 'part') parts++;
  expect(2 * parts).toBeLessThanOrEqual(17 + (4 * (performance.now() - start)) / 1000);
  expect((await bob.send('alice')).t).toBe('stored');
});

test('an address is in neither the log, the metrics nor the data', async () => {
  const folder = fresh();
  const relay = await behindProxy({ addressConnections: 1 }, folder);
  const alice = await signedIn(relay, 'alice', from('203.0.113.77'));
  await alice.send('bob');
  await alice.put(0, Buffer.from('part'));
  expect(await knock(relay, from('203.0.113.77'))).toBe('address-connections');
  const metrics = await (await fetch(`${relay.url}metrics`)).text();
  const data = readdirSync(folder).map((file) => readFileSync(join(folder, file), 'latin1'));
  expect([metrics, ...relay.log, ...data].some((text) => text.includes('203.0.113'))).toBe(false);
});
