import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Decrypter } from 'age-encryption';
import { afterEach, expect, test, vi } from 'vitest';
import { secretsOf } from '../../src/core/identity/relaySecrets.ts';
import { openSqliteStore } from '../../src/node.ts';
import { TABLES } from '../../src/storage/schema.ts';
import { openRow } from '../../src/core/stored/sealedRows.ts';
import { unseal } from '../../src/sync/packet.ts';
import { blank, introduce, linkedTo, program, soon } from '../support/programs.ts';
import { relayHere } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';

const { path } = scratch();
const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const IDENTITY = /AGE-SECRET-KEY-(?:PQ-)?1[A-Z0-9]+/g;
let relays = 0;

afterEach(() => vi.useRealTimers());

/** A relay that keeps a copy of every envelope. */
async function tappedRelay() {
  vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true });
  const relay = await relayHere(path(`relay-${relays++}`));
  const [recorded, put] = [[], relay.mailboxes.put.bind(relay.mailboxes)];
  relay.mailboxes.put = (to, bytes, from) => (recorded.push(Uint8Array.from(bytes)), put(to, bytes, from));
  return { ...relay, recorded };
}

/** Everyone is away for so long, and then these come back. */
async function pass(ms, url, everyone, returning = everyone) {
  await Promise.all(everyone.map(({ user }) => user.disconnect()));
  vi.setSystemTime(Date.now() + ms);
  for (const { user } of returning) await user.connect(url);
}

const keysOn = async ({ core, user }) => (await secretsOf(core, user.id)).sealingKeys;

/** Every age identity that is anywhere in a store, once its vault is open. */
async function identitiesIn({ core }) {
  const texts = [];
  for (const table of Object.keys(TABLES)) {
    for (const row of await core.store.list(table)) {
      const opened =
        table === 'users'
          ? row.link && (await core.vault.open(`link/${row.id}`, row.link))
          : row.data && (await openRow(core, table, row));
      texts.push(JSON.stringify(row), Buffer.from(opened ?? []).toString());
    }
  }
  return texts.join().match(IDENTITY) ?? [];
}

async function identitiesInBackup({ server }) {
  const decrypter = new Decrypter();
  decrypter.addPassphrase('passphrase');
  const file = await server.backup('passphrase');
  const text = await decrypter.decrypt(new Uint8Array(await file.arrayBuffer()), 'text');
  expect(text).toContain('BEGIN PRIVATE KEY');
  return text.match(IDENTITY) ?? [];
}

async function countOpened(envelopes, identities) {
  const outcomes = await Promise.allSettled(envelopes.map((each) => unseal(each, identities)));
  return outcomes.filter(({ status }) => status === 'fulfilled').length;
}

test('recorded envelopes open with nothing that the devices or a backup hold a day and an hour later', async () => {
  const { url, recorded } = await tappedRelay();
  const file = path('laptop/alice.db');
  mkdirSync(dirname(file));
  const [laptop, bob] = [await program('alice', url, await openSqliteStore(file)), await program('bob', url)];
  await introduce(laptop, bob);
  const phone = await linkedTo(laptop, url);
  const everyone = [laptop, phone, bob];
  await bob.send('alice', 'the secret');
  await phone.send('bob', 'the answer');
  for (const [each, to] of [
    [laptop, 'bob'],
    [phone, 'bob'],
    [bob, 'alice'],
  ])
    await soon(() => each.texts(to)).toHaveLength(2);
  await Promise.all(everyone.map(({ user }) => user.disconnect()));
  const envelopes = [...recorded];
  const stolen = async () => (await Promise.all(everyone.map(identitiesIn))).flat();
  // All but the grant, whose key was never stored.
  expect(await countOpened(envelopes, await stolen())).toBe(envelopes.length - 1);
  expect(await identitiesInBackup(laptop)).toEqual([]);

  await pass(DAY, url, everyone);
  for (const each of everyone) expect(await keysOn(each)).toHaveLength(2);
  const withOldKey = Buffer.from((await laptop.row()).link).subarray(0, 64);
  const isOnDisk = () =>
    readdirSync(dirname(file)).some((name) => readFileSync(join(dirname(file), name)).includes(withOldKey));
  expect(isOnDisk()).toBe(true);
  await pass(HOUR - MINUTE, url, everyone);
  await bob.send('alice', 'not yet');
  await soon(() => laptop.texts('bob')).toHaveLength(3);
  expect(await keysOn(laptop)).toHaveLength(2);

  await pass(2 * MINUTE, url, everyone);
  for (const each of everyone) await soon(() => keysOn(each)).toHaveLength(1);
  expect(await countOpened(envelopes, await stolen())).toBe(0);
  await soon(isOnDisk).toBe(false);
  expect(await laptop.texts('bob')).toContain('the secret');
});

test('someone who returns after two months gets all their mail, and whoever writes with a stale card is heard', async () => {
  const { url } = await tappedRelay();
  const [alice, bob] = [await program('alice', url), await program('bob', url)];
  await introduce(alice, bob);
  const everyone = [alice, bob];
  for (const day of [1, 20, 40, 58]) {
    await pass(day === 1 ? DAY : 19 * DAY, url, everyone, [bob]);
    await bob.send('alice', `day ${day}`);
    await soon(async () => (await bob.items('alice')).at(-1).stage).toBe('sent');
  }
  await pass(3 * DAY, url, everyone, [bob, alice]);
  await soon(() => alice.texts('bob')).toEqual(['day 1', 'day 20', 'day 40', 'day 58']);

  const [known] = (await keysOn(alice)).slice(-1);
  for (const wait of [2 * DAY, 2 * HOUR]) await pass(wait, url, everyone, [alice]);
  await soon(() => keysOn(alice)).toHaveLength(1);
  expect(await keysOn(alice)).not.toContain(known);
  await pass(0, url, everyone, [bob]);
  await bob.send('alice', 'to the new key');
  await pass(0, url, everyone, [alice]);
  await soon(() => alice.texts('bob')).toContain('to the new key');
});

test('a restored backup has a sealing key of its own, and is sent again what waited for the old one', async () => {
  const { url } = await tappedRelay();
  const [alice, bob] = [await program('alice', url), await program('bob', url)];
  await introduce(alice, bob);
  const backup = await alice.server.backup('passphrase');
  await alice.user.disconnect();
  await bob.send('alice', 'waiting');
  const next = blank();
  await next.server.restore(backup, 'passphrase');
  next.user = await next.server.getUser('alice');
  await next.user.connect(url);
  await soon(() => next.texts('bob')).toEqual(['waiting']);
  expect(await keysOn(next)).not.toEqual(await keysOn(alice));
});
