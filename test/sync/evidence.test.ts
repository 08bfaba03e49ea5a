import { expect, test } from 'vitest';
import { buildBackup } from '../../src/backup/buildBackup.ts';
import { restoreBackup } from '../../src/backup/restoreBackup.ts';
import { changeGroup } from '../../src/core/groups/changeGroup.ts';
import { createGroup } from '../../src/core/groups/createGroup.ts';
import { SearchIndex } from '../../src/core/reading/SearchIndex.ts';
import { readDisputedUpTo, readOwnDisputes, standBy } from '../../src/core/writing/disputes.ts';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { verifyProof } from '../../src/index.ts';
import { buildProof } from '../../src/proof/buildProof.ts';
import { ownCard } from '../../src/sync/own/ownCard.ts';
import { connect, device, eventually, pair } from '../support/devices.ts';
import { unpack } from '../support/proofs.ts';
import { relayHere } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';
import { keysOf, texts, world } from '../support/world.ts';

const { path } = scratch();
const newRelay = () => relayHere(path(crypto.randomUUID()));
const SLOW = { timeout: 180_000 };

async function exported(one, to, range = undefined, trust = []) {
  const proof = await buildProof(one.core, one, { chat: one.chatWith(to), range });
  return { ...(await verifyProof(proof, { trust })), bodies: String((await unpack(proof))['bodies.jsonl']) };
}

test(
  'a message that its sender disowns stays readable, searchable, exportable and in backups, until she stands by it',
  SLOW,
  async () => {
    const relay = await newRelay();
    const { alice, bob } = await pair(relay);
    const before = Date.now();
    await alice.post(bob, 'I owe you 500');
    await eventually(() => bob.sees(alice)).toEqual(['I owe you 500']);
    const earlier = await buildBackup(bob.core, 'passphrase');
    await alice.offline();
    const anew = await device('alice', relay, {
      async fill(core) {
        await (await world(['alice'], core.store)).core.vault.key();
        await changeKey(core, alice, { next: await keysOf('alice, later') });
      },
    });
    await anew.open(await bob.invite());
    await eventually(() => bob.sees(alice)).toEqual(['I owe you 500 (disputed)']);

    const [{ row, verified }] = await bob.items(alice);
    const times = [before, Date.parse(row.arrived), Date.parse(verified.dispute.since)];
    expect(times).toEqual(times.toSorted());
    expect(await new SearchIndex(bob.core).search({ user: bob.id, text: 'owe', limit: 5 })).toHaveLength(1);
    const verdict = await exported(bob, alice, undefined, [alice.id]);
    expect(verdict).toMatchObject({
      integrity: 'intact',
      trust: 'rejected',
      bodies: expect.stringContaining('I owe you 500'),
    });
    expect(verdict.findings).toContainEqual({
      code: 'key-retired',
      line: 1,
      message: expect.stringMatching(/^Disputed: line 1\. .*“alice” replaced/),
    });
    await restoreBackup(bob.core, earlier.file, 'passphrase');
    const restored = await world([]);
    await restoreBackup(restored.core, (await buildBackup(bob.core, 'passphrase')).file, 'passphrase');
    expect(texts(await restored.server.getMessages())).toEqual(['I owe you 500']);
    expect(await restored.store.list('entries')).toMatchObject([{ arrived: row.arrived }]);

    await eventually(() => anew.sees(bob)).toEqual(['I owe you 500 (disputed)']);
    const [own] = await readOwnDisputes(anew.core, anew.route(bob));
    expect(await readDisputedUpTo(anew.core, own.verified.id)).toHaveLength(1);
    await standBy(anew.core, anew.route(bob), own.verified.id);
    for (const [one, other] of [
      [bob, alice],
      [anew, bob],
    ])
      await eventually(() => one.sees(other)).toEqual(['I owe you 500']);
    expect(await exported(bob, alice, { first: 1, last: 1 }, [alice.id])).toMatchObject({
      integrity: 'intact',
      trust: 'trusted',
    });
  },
);

async function team(members) {
  const relay = await newRelay();
  const [a, b, c] = await Promise.all(['alice', 'bob', 'carol'].map((name) => device(name, relay)));
  for (const guest of [b, c]) await connect(a, guest);
  const group = await createGroup(a.core, a, 'Team', [b, c].slice(0, members));
  for (const one of [b, c].slice(0, members)) await eventually(() => one.sees(group)).toHaveLength(1);
  return { a, b, c, group, change: (by, what) => changeGroup(by.core, by.route(group), what) };
}

test('a newcomer’s proof is intact although a member who was out when they joined has come back', async () => {
  const { a, b, c, group, change } = await team(1);
  await b.post(group, 'old words');
  await eventually(() => a.sees(group)).toContain('old words');
  for (const what of [{ remove: b.id }, { add: [c] }, { add: [b] }]) await change(a, what);
  await eventually(() => b.sees(group)).toContain('Added “bob”');
  await b.post(group, 'new words');
  await eventually(() => c.sees(group)).toEqual(['Added “carol”', 'Added “bob”', 'new words']);
  expect(await exported(c, group)).toMatchObject({
    integrity: 'intact',
    bodies: expect.not.stringContaining('old words'),
  });
  expect(await c.core.store.count('entries')).toBe(3);
});

test.each([false, true])(
  'a member who left and came back can prove what crossed with that (others spoke meanwhile: %s)',
  async (spoke) => {
    const { a, b, c, group, change } = await team(2);
    await b.offline();
    await b.post(group, 'written offline');
    await change(c, { remove: c.id });
    await eventually(() => a.sees(group)).toContain('Left the group');
    if (spoke) await a.post(group, 'while out');
    await change(a, { add: [c] });
    await eventually(() => c.sees(group)).toContain('Added “carol”');
    await b.online();
    await eventually(() => c.sees(group)).toContain('written offline');
    const whole = await exported(c, group);
    expect([
      whole.integrity,
      whole.bodies.includes('written offline'),
      whole.bodies.includes('while out'),
    ]).toEqual(['intact', !spoke, false]);
    const { position } = (await c.items(group)).at(-1);
    expect(await exported(c, group, { first: position, last: position })).toMatchObject({
      integrity: 'intact',
      bodies: expect.stringContaining('written offline'),
    });
  },
);

test('a late joiner exports every range over messages that crossed', async () => {
  const { a, b, c, group, change } = await team(1);
  await a.post(group, 'seen by bob');
  await eventually(() => b.sees(group)).toContain('seen by bob');
  await b.offline();
  await a.post(group, 'not seen by bob');
  await b.post(group, 'crossed');
  await change(a, { add: [c] });
  await a.post(group, 'one');
  await eventually(() => c.sees(group)).toContain('one');
  await c.post(group, 'two');
  await b.online();
  await eventually(() => b.sees(group)).toContain('two');
  await b.post(group, 'three');
  await eventually(() => c.sees(group)).toEqual(['Added “carol”', 'one', 'two', 'three']);
  const items = (await c.items(group)).slice(1);
  for (const [index, first] of items.entries()) {
    for (const [count, last] of items.slice(index).entries()) {
      const { integrity, bodies } = await exported(c, group, { first: first.position, last: last.position });
      expect([integrity, bodies.match(/one|two|three|crossed/g)]).toEqual([
        'intact',
        ['one', 'two', 'three'].slice(index, index + count + 1),
      ]);
    }
  }
});

test(
  'someone who writes in 150 chats can sign in after replacing and revoking their key again and again',
  SLOW,
  async () => {
    const relay = await newRelay();
    const { alice, bob } = await pair(relay);
    await alice.offline();
    const groups = [];
    for (let count = 0; count < 149; count++)
      groups.push(await createGroup(alice.core, alice, `Group ${count}`, []));
    const sizes = [];
    for (let round = 0; round < 6; round++) {
      for (const to of [bob, ...groups]) await alice.post(to, `round ${round}`);
      const { key } = await alice.core.directory.identity(await alice.core.directory.row(alice.id));
      await changeKey(alice.core, alice, { next: await keysOf(`alice ${round}`), revoke: key.fingerprint });
      sizes.push((await ownCard(alice.core, alice.id)).jws.length);
    }
    expect(sizes[5] - sizes[4]).toBeLessThan(5000);
    await alice.online();
    const rounds = sizes.map((_, round) => `round ${round}`);
    await eventually(() => bob.sees(alice)).toEqual(rounds);
    expect((await alice.sees(groups[0])).slice(1)).toEqual(rounds);
    expect(await exported(bob, alice, undefined, [alice.id])).toMatchObject({
      integrity: 'intact',
      trust: 'trusted',
    });
  },
);
