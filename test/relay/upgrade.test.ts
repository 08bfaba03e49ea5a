import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/relay/Mailboxes.ts';
import { Subscriptions } from '../../src/relay/push/Subscriptions.ts';
import { vapidKeysOf } from '../../src/relay/push/vapid.ts';
import { SqliteMailboxes } from '../../src/relay/SqliteMailboxes.ts';
import { scratch } from '../support/tools.ts';

const { path } = scratch();
const ALL = { count: 10, bytes: 1e6 };

function copyOf(fixture) {
  const folder = path(crypto.randomUUID());
  mkdirSync(folder);
  copyFileSync(`test/fixtures/${fixture}/relay.sqlite`, join(folder, 'relay.sqlite'));
  return folder;
}

function open(folder, limits = {}) {
  const mailboxes = new SqliteMailboxes(folder, { ...DEFAULT_LIMITS, ageMs: Date.now(), ...limits });
  onTestFinished(() => mailboxes.close());
  return mailboxes;
}

function query(folder, sql) {
  const database = new Database(join(folder, 'relay.sqlite'));
  const rows = database.prepare(sql).raw().all();
  database.close();
  return rows;
}

test('version 1 data becomes version 3 once, with its id, its cards and its waiting mail', async () => {
  const folder = copyOf('v1');
  const [[id]] = query(folder, 'SELECT id FROM store');
  const [[user, card]] = query(folder, 'SELECT * FROM cards');
  const [[seq, box, hex]] = query(folder, 'SELECT seq, box, lower(hex(bytes)) FROM envelopes');
  const first = open(folder);
  await first.close();
  expect(query(folder, 'PRAGMA user_version')).toEqual([[3]]);

  const mailboxes = open(folder, { mailbox: 1 });
  expect([mailboxes.id, mailboxes.secret, await mailboxes.card(user)]).toEqual([id, first.secret, card]);
  const letters = await mailboxes.read(box, 0, ALL);
  expect(letters.map((letter) => [letter.seq, Buffer.from(letter.bytes).toString('hex')])).toEqual([
    [seq, hex],
  ]);
  expect(await mailboxes.put(box, Uint8Array.of(1))).toBe('mailbox-full');
  await mailboxes.remove(box, seq);
  expect(await mailboxes.put(box, Uint8Array.of(1))).toBe(seq + 1);
});

test('version 2 data gives its card, its part, and its envelope with who left it', async () => {
  const [alice, bob] = ['a', 'b'].map((digit) => digit.repeat(64));
  const mailboxes = open(copyOf('relay2'));
  const textOf = (bytes) => Buffer.from(bytes).toString();
  expect([mailboxes.id, await mailboxes.card(bob)]).toEqual(['b5987b85c4fb921786e9d52efad1941e', 'the card']);
  expect((await mailboxes.read(bob, 0, ALL)).map(({ bytes }) => textOf(bytes))).toEqual(['the envelope']);
  expect(await mailboxes.waits(bob, 1, alice)).toBe(true);
  expect(textOf(await mailboxes.part({ owner: alice, parcel: 'c'.repeat(32), index: 0 }))).toBe('the part');
  await mailboxes.pushes.put('subscription', bob, 'the subscription');
  expect(await mailboxes.pushes.get('subscription', bob)).toBe('the subscription');
});

test('version 3 data gives its subscription, its last push and the same VAPID key', async () => {
  const mailboxes = open(copyOf('relay3'));
  const subscriptions = new Subscriptions(mailboxes.pushes, Infinity);
  const bob = 'b'.repeat(64);
  expect(await subscriptions.of(bob)).toMatchObject({ endpoint: 'https://push.example/bob' });
  expect(await subscriptions.lastPush(bob)).toMatchObject({ envelope: { seq: 1 } });
  expect(vapidKeysOf(mailboxes.secret).publicKey).toBe(
    'BBdcWDPhc7y87e1I1d_oPeGfvWEAboZnbQxFGFLpok-O0m5DieOfIHkXdihWhrqZHqH4Ius3GzKe9oYQDP5KEL0',
  );
});
