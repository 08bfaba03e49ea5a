import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'libsql';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/relay/Mailboxes.ts';
import { NatsMailboxes } from '../../src/relay/NatsMailboxes.ts';
import { SqliteMailboxes } from '../../src/relay/SqliteMailboxes.ts';
import { startCluster } from '../support/nats.ts';
import { lacks, scratch } from '../support/tools.ts';

const { path, folder } = scratch();
const noNats = lacks('nats-server');
let cluster;
beforeAll(async () => (cluster = noNats ? undefined : await startCluster(folder)) && undefined);
afterAll(() => cluster?.stop());

const BACK_ENDS = {
  SQLite: (limits, name) => new SqliteMailboxes(path(name), limits),
  NATS: (limits) => NatsMailboxes.open(cluster.urls, limits),
};

const STORED = expect.any(Number);
const ALL = { count: 100, bytes: 1e9 };
const bytesOf = (text) => new TextEncoder().encode(text);
const box = () => crypto.randomUUID();
const someone = () => ({ user: box(), address: box() });

describe.each(Object.keys(BACK_ENDS))('%s mailboxes', (kind) => {
  const it = test.skipIf(kind === 'NATS' && noNats);

  async function open(limits = {}, name = box()) {
    const mailboxes = await BACK_ENDS[kind]({ ...DEFAULT_LIMITS, ...limits }, name);
    let closing;
    const close = () => (closing ??= mailboxes.close());
    onTestFinished(close);
    const texts = async (to, after = 0, limit = ALL) =>
      (await mailboxes.read(to, after, limit)).map(({ bytes }) => Buffer.from(bytes).toString());
    return { mailboxes, texts, close };
  }

  it('keep each user’s envelopes apart and in order, until they are removed', async () => {
    const { mailboxes, texts } = await open();
    const [a, b] = [box(), box()];
    for (const [to, text] of [
      [a, 'one'],
      [b, 'other'],
      [a, 'two'],
      [a, 'three'],
    ])
      expect(await mailboxes.put(to, bytesOf(text))).toEqual(STORED);
    const [first, second] = await mailboxes.read(a, 0, ALL);
    expect(await texts(a, first.seq)).toEqual(['two', 'three']);
    expect(await texts(a, 0, { count: 2, bytes: 1e9 })).toEqual(['one', 'two']);
    expect(await texts(a, 0, { count: 9, bytes: 1 })).toEqual(['one']);
    await mailboxes.remove(a, second.seq);
    expect([await texts(a), await texts(b)]).toEqual([['three'], ['other']]);
  });

  it('keep envelopes, cards and their id across a restart', async () => {
    const [name, user] = [box(), box()];
    const before = await open({}, name);
    const large = Buffer.alloc(999_000, 7);
    await before.mailboxes.put(user, large);
    for (const card of ['old', 'new']) await before.mailboxes.putCard(user, card);
    await before.close();
    const { mailboxes } = await open({}, name);
    expect(large.equals((await mailboxes.read(user, 0, ALL))[0].bytes)).toBe(true);
    expect([await mailboxes.card(user), await mailboxes.card(box()), mailboxes.id]).toEqual([
      'new',
      undefined,
      before.mailboxes.id,
    ]);
    expect(await mailboxes.healthy()).toBe(true);
    await mailboxes.remove(user, (await mailboxes.read(user, 0, ALL))[0].seq);
  });

  it('tell a watcher of its own user’s envelopes and cards', async () => {
    const { mailboxes } = await open();
    const [user, heard] = [box(), []];
    mailboxes.watch(user, (what) => heard.push(what));
    await mailboxes.put(box(), bytesOf('not theirs'));
    await mailboxes.put(user, bytesOf('x'));
    await mailboxes.putCard(user, 'card');
    await expect.poll(() => heard).toEqual(['envelope', 'card']);
  });

  it('refuse new envelopes when full, drop no old one, and take more once collected', async () => {
    const { mailboxes, texts } = await open({ mailbox: 2, storage: 500_000 });
    const user = box();
    const results = [];
    for (const text of ['one', 'two', 'three']) results.push(await mailboxes.put(user, bytesOf(text)));
    for (let count = 0; count < 2; count++) results.push(await mailboxes.put(box(), new Uint8Array(300_000)));
    expect(results).toEqual([STORED, STORED, 'mailbox-full', STORED, 'relay-full']);
    await mailboxes.remove(user, (await mailboxes.read(user, 0, ALL))[0].seq);
    await expect.poll(() => mailboxes.put(user, bytesOf('four'))).toEqual(STORED);
    expect(await texts(user)).toEqual(['two', 'four']);
  });

  it('say that an envelope waits only to its sender, and only until it is removed', async () => {
    const { mailboxes } = await open();
    const [user, from] = [box(), someone()];
    const [first, second] = await Promise.all(
      ['one', 'two'].map((text) => mailboxes.put(user, bytesOf(text), from)),
    );
    await mailboxes.remove(user, first);
    const asked = [
      [user, second, from.user],
      [user, first, from.user],
      [user, second, box()],
      [box(), second, from.user],
      [user, second + 1e9, from.user],
    ];
    expect(await Promise.all(asked.map((each) => mailboxes.waits(...each)))).toEqual([
      true,
      false,
      false,
      false,
      false,
    ]);
  });

  it('count a part once however often it is put, across a restart, until its parcel is dropped', async () => {
    const [name, limits, key] = [box(), { sender: 300_000 }, { owner: box(), parcel: box() }];
    const put = ({ mailboxes }, index) =>
      mailboxes.putPart({ ...key, index }, Buffer.alloc(64_000, index), '');
    const before = await open(limits, name);
    for (const index of [0, 0, 0, 1, 1]) expect(await put(before, index)).toBeUndefined();
    await before.close();
    const after = await open(limits, name);
    expect([await put(after, 2), await put(after, 1)]).toEqual(['sender-full', undefined]);
    expect(Buffer.alloc(64_000, 1).equals(await after.mailboxes.part({ ...key, index: 1 }))).toBe(true);
    await after.mailboxes.dropParcel(key.owner, key.parcel);
    expect([await after.mailboxes.part({ ...key, index: 1 }), await put(after, 2)]).toEqual([
      undefined,
      undefined,
    ]);
  });

  it('hold a sender and an address to their shares of a mailbox, across a restart', async () => {
    const [name, limits, user, from] = [box(), { mailboxSender: 2 }, box(), someone()];
    const fill = ({ mailboxes }, sender) =>
      Promise.all([1, 2, 3].map(() => mailboxes.put(user, bytesOf('x'), sender)));
    const before = await open(limits, name);
    expect(await fill(before, from)).toEqual([STORED, STORED, 'mailbox-full']);
    await before.close();
    const after = await open(limits, name);
    expect((await fill(after, from))[0]).toBe('mailbox-full');
    expect(await fill(after, { ...from, user: box() })).toEqual([STORED, STORED, 'mailbox-full']);
    expect((await fill(after, { ...from, user: box() }))[0]).toBe('mailbox-full');
    expect((await fill(after, someone()))[0]).toEqual(STORED);
  });

  it('let envelopes and parts expire, which frees their room', async () => {
    const { mailboxes, texts } = await open({ ageMs: 1000, mailbox: 1, sender: 1 });
    const [user, from] = [box(), someone()];
    const key = (index) => ({ owner: from.user, parcel: 'parcel', index });
    const seq = await mailboxes.put(user, bytesOf('old'), from);
    await mailboxes.putPart(key(0), bytesOf('old'), '');
    await sleep(1000);
    await expect.poll(() => mailboxes.part(key(0))).toBeUndefined();
    await expect.poll(() => mailboxes.putPart(key(1), bytesOf('new'), '')).toBeUndefined();
    expect(await mailboxes.waits(user, seq, from.user)).toBe(false);
    await expect.poll(() => texts(user)).toEqual([]);
    await expect.poll(() => mailboxes.put(user, bytesOf('new'))).toEqual(STORED);
  });
});

test('SQLite data from a newer version is refused untouched', async () => {
  await new SqliteMailboxes(path('newer'), DEFAULT_LIMITS).close();
  new Database(path('newer/relay.sqlite')).exec('PRAGMA user_version = 99');
  const before = readFileSync(path('newer/relay.sqlite'));
  expect(() => new SqliteMailboxes(path('newer'), DEFAULT_LIMITS)).toThrow(
    expect.objectContaining({ code: 'newer-version' }),
  );
  expect(readFileSync(path('newer/relay.sqlite')).equals(before)).toBe(true);
});
