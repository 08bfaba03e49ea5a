import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/relay/Mailboxes.ts';
import { NatsMailboxes } from '../../src/relay/NatsMailboxes.ts';
import { GAP_MS, GRACE_MS } from '../../src/relay/push/Pusher.ts';
import { RECORD_AGE_MS } from '../../src/relay/push/PushRecords.ts';
import { SqliteMailboxes } from '../../src/relay/SqliteMailboxes.ts';
import { startCluster } from '../support/nats.ts';
import { CONTACT, pushTime } from '../support/pushing.ts';
import { pushService } from '../support/pushService.ts';
import { relayHere } from '../support/relay.ts';
import { lacks, scratch } from '../support/tools.ts';
import { signedIn, w } from './wire.ts';

const { path } = scratch();
const noNats = lacks('nats-server');
let cluster;
beforeAll(async () => {
  cluster = noNats ? undefined : await startCluster(path('nats'));
  await cluster?.elected();
});
afterAll(() => cluster?.stop());

const BACK_ENDS = {
  SQLite: (name) => new SqliteMailboxes(path(name), DEFAULT_LIMITS),
  NATS: () => NatsMailboxes.open(cluster.urls, DEFAULT_LIMITS),
};
const [CHAT, OTHER, ANY] = ['1', '2', '0'].map((digit) => digit.repeat(16));
const HOUR = 3_600_000;

/** Bob has subscribed and gone, and Alice is there to write to him. */
async function scene(kind, choices = {}) {
  const [service, time, name] = [await pushService(), pushTime(), crypto.randomUUID()];
  const start = async (settings) =>
    time.relayOn(await BACK_ENDS[kind](name), { hosts: [service.origin], ...settings });
  const relay = await start();
  const collect = async () => {
    const letters = await relay.mailboxes.read(w.ids.bob, 0, { count: 1000, bytes: 1e9 });
    if (letters.length > 0) await relay.mailboxes.remove(w.ids.bob, letters.at(-1).seq);
  };
  async function asBob(request, at = relay) {
    const bob = await signedIn(at, 'bob');
    let answer = await bob.ask({ ref: 1, ...request(bob.welcome.pushKey) });
    while (answer.t === 'envelope') answer = await bob.next();
    bob.socket.terminate();
    return answer.code ?? answer.t;
  }
  const subscribe = (more, at) =>
    asBob(
      (key) => ({ t: 'subscribe', ...service.subscribe(key), tag: ANY, muted: [], blocked: [], ...more }),
      at,
    );
  const unsubscribe = () => asBob(() => ({ t: 'unsubscribe' }));
  async function writer(who, at = relay) {
    const { ask } = await signedIn(at, who);
    return async (wake) =>
      expect((await ask({ t: 'send', ref: 1, to: w.ids.bob, wake }, Buffer.from('sealed'))).t).toBe('stored');
  }

  // The tests on NATS share one store.
  await collect();
  await unsubscribe();
  expect(await subscribe(choices)).toBe('stored');
  return {
    ...{ service, time, relay, start, collect, subscribe, unsubscribe, writer },
    send: await writer('alice'),
    tags: () => service.pushes.map(({ payload }) => payload.tag),
    stored: () => relay.mailboxes.pushes.get('subscription', w.ids.bob),
  };
}

describe.each(Object.keys(BACK_ENDS))('a relay on %s', (kind) => {
  const it = test.skipIf(kind === 'NATS' && noNats);

  it('pushes a tag and nothing else, encrypted and with its VAPID token, once mail is left uncollected', async () => {
    const { service, time, send, collect } = await scene(kind);
    await send(OTHER);
    await collect();
    await time.pass(HOUR);
    await send(CHAT);
    await time.pass(GRACE_MS - 1);
    expect(service.pushes).toEqual([]);
    await time.pass(HOUR);
    expect(service.pushes).toMatchObject([
      {
        text: `{"v":1,"tag":"${CHAT}","sure":1}`,
        claims: { sub: CONTACT },
        headers: { topic: 'mail', urgency: 'high', ttl: '2419200' },
      },
    ]);
  });

  it('makes one push of a burst, and one more of all that comes within the gap', async () => {
    const { time, send, tags } = await scene(kind);
    for (let count = 0; count < 20; count++) await send(CHAT);
    await time.pass(GRACE_MS);
    for (const tag of [CHAT, CHAT, OTHER]) await send(tag).then(() => time.pass(GRACE_MS));
    await time.pass(GAP_MS - 3 * GRACE_MS - 1);
    expect(tags()).toEqual([CHAT]);
    await time.pass(HOUR);
    expect(tags()).toEqual([CHAT, OTHER]);
  });

  it('pushes for a sender of the first release once, until the mail has been collected', async () => {
    const { service, time, send, collect, tags } = await scene(kind);
    const write = (wake) => send(wake).then(() => time.pass(HOUR));
    for (let count = 0; count < 3; count++) await write(undefined);
    expect(service.pushes.map(({ payload }) => payload)).toEqual([{ v: 1, tag: ANY, sure: 0 }]);
    await write(CHAT);
    await collect();
    await write(undefined);
    expect(tags()).toEqual([ANY, CHAT, ANY]);
    expect(new Set(service.pushes.map(({ size }) => size)).size).toBe(1);
  });

  it.each([404, 410])('drops a subscription whose service answers %i', async (status) => {
    const { service, time, send, stored } = await scene(kind);
    service.answers.push([status]);
    for (let count = 0; count < 2; count++) await send(CHAT).then(() => time.pass(HOUR));
    expect([service.pushes.length, await stored()]).toEqual([1, undefined]);
  });

  it('keeps a subscription that took the place of the one that is gone', async () => {
    const { service, time, send, subscribe } = await scene(kind);
    let answer;
    service.holding = new Promise((resolve) => (answer = resolve));
    service.answers.push([410]);
    await send(CHAT);
    const passing = time.pass(GRACE_MS);
    await expect.poll(() => service.pushes).toHaveLength(1);
    await subscribe();
    answer();
    await passing;
    await send(CHAT).then(() => time.pass(HOUR));
    expect(new Set(service.pushes.map(({ path }) => path)).size).toBe(2);
  });

  it('forgets a subscription when asked', async () => {
    const { service, time, send, unsubscribe, stored } = await scene(kind);
    await send(CHAT);
    expect(await unsubscribe()).toBe('stored');
    await time.pass(HOUR);
    expect([service.connections, await stored()]).toEqual([0, undefined]);
  });

  it('pushes what is pending as it stops, and has the same key and subscriptions afterwards', async () => {
    const { time, relay, start, send, writer, tags } = await scene(kind);
    await send(CHAT);
    await relay.stop();
    expect(tags()).toEqual([CHAT]);
    await (
      await writer('alice', await start())
    )(OTHER);
    await time.pass(HOUR);
    expect(tags()).toEqual([CHAT, OTHER]);
  });

  it('takes no subscription past its room, but lets one be replaced', async () => {
    const { relay, start, subscribe } = await scene(kind);
    await relay.stop();
    const small = await start({ room: 100 });
    expect(await subscribe({}, small)).toBe('stored');
    expect(await subscribe({ muted: [CHAT] }, small)).toBe('subscriptions-full');
  });
});

test.skipIf(noNats)('relays on one cluster share the key, the subscriptions and the gap', async () => {
  const { time, start, send, writer, tags } = await scene('NATS');
  const sendThere = await writer('carol', await start());
  await sendThere(CHAT);
  await time.pass(GRACE_MS);
  await send(OTHER);
  await time.pass(GAP_MS - 1);
  expect(tags()).toEqual([CHAT]);
  await time.pass(HOUR);
  expect(tags()).toEqual([CHAT, OTHER]);
});

test('a receipt, a muted chat and a blocked sender raise no push, and hide none', async () => {
  const blocked = [w.ids.carol.slice(0, 16)];
  const { time, send, writer, tags } = await scene('SQLite', { muted: [OTHER], blocked });
  const fromCarol = await writer('carol');
  async function noise() {
    for (const wake of [false, OTHER]) await send(wake);
    for (const wake of [undefined, ...Array.from('3456789abc', (digit) => digit.repeat(16))])
      await fromCarol(wake);
    await time.pass(HOUR);
  }
  await noise();
  expect(tags()).toEqual([]);
  await send(CHAT);
  await noise();
  expect(tags()).toEqual([CHAT]);
});

test('a busy service is tried four times, and one that refuses only once', async () => {
  const { service, time, send, stored } = await scene('SQLite');
  service.answers.push([503], [429], [500], [503], [403]);
  await send(CHAT).then(() => time.pass(HOUR));
  expect(service.pushes).toHaveLength(4);
  await send(CHAT).then(() => time.pass(HOUR));
  expect([service.pushes.length, await stored()]).toEqual([5, expect.any(String)]);
});

test('a service that cannot be reached is logged and counted, without its address', async () => {
  const { service, time, relay, send } = await scene('SQLite');
  service.close();
  await send(CHAT).then(() => time.pass(GRACE_MS));
  const { time: _, ...logged } = JSON.parse(relay.log.at(-1));
  expect(logged).toEqual({ level: 'warn', event: 'push-failed', outcome: 'busy', cause: 'ECONNREFUSED' });
  expect(await (await fetch(`${relay.url}metrics`)).text()).toContain('pushes_total{outcome="busy"} 1');
});

test.each([302, 307])('a %i is not followed', async (status) => {
  const { service, time, send } = await scene('SQLite');
  const elsewhere = await pushService();
  service.answers.push([status, { location: elsewhere.origin }]);
  await send(CHAT).then(() => time.pass(HOUR));
  expect([service.pushes.length, elsewhere.connections]).toEqual([1, 0]);
});

test('a host that is not listed is refused, and one that is no longer listed gets nothing', async () => {
  const { service, time, relay, start, subscribe, writer } = await scene('SQLite');
  const unlisted = await pushService();
  expect(await subscribe({ endpoint: `${unlisted.origin}/x` })).toBe('unknown-push-service');
  await relay.stop();
  await (
    await writer('alice', await start({ hosts: [] }))
  )(CHAT);
  await time.pass(HOUR);
  expect([service.connections, unlisted.connections]).toEqual([0, 0]);
});

test('keys that nothing can be encrypted to are refused', async () => {
  const { subscribe } = await scene('SQLite');
  const offCurve = Buffer.alloc(65, 4).toString('base64url');
  for (const keys of [{ p256dh: offCurve }, { p256dh: 'AA' }, { auth: 'AA' }])
    expect(await subscribe(keys)).toBe('bad-subscription');
});

test('a subscription that is never renewed expires', async () => {
  const { relay, stored } = await scene('SQLite');
  await relay.mailboxes.pushes.sweep();
  expect(await stored()).toBeDefined();
  const now = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + RECORD_AGE_MS);
  onTestFinished(() => now.mockRestore());
  await relay.mailboxes.pushes.sweep();
  expect(await stored()).toBeUndefined();
});

test('a relay that sends no pushes says so', async () => {
  const bob = await signedIn(await relayHere(path('without')), 'bob');
  expect([bob.welcome.can.includes('push'), bob.welcome.pushKey]).toEqual([false, undefined]);
  expect((await bob.ask({ t: 'unsubscribe', ref: 1 })).code).toBe('no-push');
});
