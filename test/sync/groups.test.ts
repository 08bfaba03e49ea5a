import { expect, test } from 'vitest';
import { buildBackup } from '../../src/backup/buildBackup.ts';
import { restoreBackup } from '../../src/backup/restoreBackup.ts';
import { takeTurn } from '../../src/core/admission/submission.ts';
import { changeGroup } from '../../src/core/groups/changeGroup.ts';
import { createGroup } from '../../src/core/groups/createGroup.ts';
import { auditAll } from '../../src/core/reading/audit.ts';
import { viewOf } from '../../src/core/reading/groups.ts';
import { readStages, stageOf } from '../../src/core/reading/stages.ts';
import { markRead } from '../../src/core/writing/receipts.ts';
import { removeUser } from '../../src/core/writing/removal.ts';
import { compose } from '../../src/core/writing/sending.ts';
import { importSigningKey } from '../../src/crypto/keys.ts';
import { sign } from '../../src/crypto/signature.ts';
import { verifyProof } from '../../src/index.ts';
import { toCanonical } from '../../src/messages/canonical.ts';
import { buildProof } from '../../src/proof/buildProof.ts';
import { ownCard } from '../../src/sync/own/ownCard.ts';
import { PACKET_VERSION } from '../../src/sync/packet.ts';
import { sealPacket } from '../support/sealing.ts';
import { connect, device, eventually } from '../support/devices.ts';
import { runReadme, unpack, writeFolder } from '../support/proofs.ts';
import { relayHere } from '../support/relay.ts';
import { lacks, scratch } from '../support/tools.ts';
import { about, keysOf, text, world } from '../support/world.ts';

const { path } = scratch();

/** Bob and Carol each know only Alice. */
async function team(members) {
  const relay = await relayHere(path(crypto.randomUUID()));
  const [alice, bob, carol] = await Promise.all(['alice', 'bob', 'carol'].map((name) => device(name, relay)));
  for (const guest of [bob, carol]) await connect(alice, guest);
  const people = { alice, bob, carol };
  const group = await createGroup(
    alice.core,
    alice,
    'Team',
    members.map((name) => people[name]),
  );
  for (const name of members) await eventually(() => people[name].sees(group)).toHaveLength(1);
  return { ...people, relay, group, change: (by, what) => changeGroup(by.core, by.route(group), what) };
}

const proofBy = (one, group) => buildProof(one.core, one, { chat: group });
const stored = async (one) => (await one.server.getMessages()).map((each) => each.getText());

async function stageAt(one, group, words) {
  const item = (await one.items(group)).find(({ thread }) => thread.content.text === words);
  const stages = await readStages(one.core, await viewOf(one.core, group, one.id), one.id);
  return stageOf(stages, item, item.verified.statement, true);
}

test('members who have never met talk in a group, and become no contacts by it', async () => {
  const { alice, bob, carol, group } = await team(['bob', 'carol']);
  await bob.post(group, 'from bob');
  await eventually(() => carol.sees(group)).toContain('from bob');
  await carol.post(group, 'from carol');
  for (const one of [alice, bob])
    await eventually(async () => (await one.sees(group)).slice(1)).toEqual(['from bob', 'from carol']);
  expect(await bob.relation(carol)).toBeUndefined();
});

test('a message that never reached one member is passed on by another who answered it', async () => {
  const { alice, bob, carol, group, relay } = await team(['bob', 'carol']);
  const put = relay.mailboxes.put.bind(relay.mailboxes);
  relay.mailboxes.put = (to, bytes, from) => (to === carol.id ? Promise.resolve(0) : put(to, bytes, from));
  await bob.post(group, 'question');
  await eventually(() => alice.sees(group)).toContain('question');
  await bob.offline();
  relay.mailboxes.put = put;
  await alice.post(group, 'answer');
  await eventually(async () => (await carol.sees(group)).slice(1)).toEqual(['question', 'answer']);
});

test.skipIf(lacks('openssl', 'sha256sum'))(
  'a new member gets no words from before, not even those that crossed with their joining, and no gap',
  async () => {
    const { alice, bob, carol, group, change } = await team(['bob']);
    const old = await bob.post(group, 'long before');
    await eventually(() => alice.sees(group)).toContain('long before');
    await alice.post(group, 'seen by bob');
    await eventually(() => bob.sees(group)).toContain('seen by bob');
    await bob.offline();
    await alice.post(group, 'not seen by bob');
    await bob.post(group, 'crossed');
    await change(alice, { add: [carol] });
    await bob.online();
    await eventually(() => bob.sees(group)).toContain('Added “carol”');
    await bob.post(group, about(old, 'reaction', { emoji: '👍' }));
    await bob.post(group, 'welcome');
    await eventually(() => carol.sees(group)).toEqual(['Added “carol”', 'welcome']);
    expect(await stored(carol)).toEqual(['welcome']);
    await carol.post(group, 'thanks');

    for (const one of [alice, bob, carol]) {
      await eventually(() => one.sees(group)).toContain('thanks');
      const proof = await proofBy(one, group);
      expect((await verifyProof(proof)).integrity, one.name).toBe('intact');
      expect(
        runReadme(writeFolder(path(crypto.randomUUID()), await unpack(proof))).output,
        one.name,
      ).toContain('INTACT');
    }
    const restored = await world([]);
    await restoreBackup(restored.core, (await buildBackup(carol.core, 'passphrase')).file, 'passphrase');
    expect(await stored(restored)).toEqual(['welcome', 'thanks']);
  },
);

test('a removed member gets nothing new and is no longer heard, until added again', async () => {
  const { alice, bob, carol, group, change } = await team(['bob', 'carol']);
  await carol.offline();
  await change(alice, { remove: carol.id });
  await alice.post(group, 'without carol');
  await eventually(() => bob.sees(group)).toContain('without carol');
  await carol.online();
  await eventually(async () => (await carol.sees(group)).at(-1)).toBe('Removed “carol”');
  await expect(carol.post(group, 'still here?')).rejects.toMatchObject({ code: 'not-a-member' });
  await change(alice, { add: [carol] });
  await eventually(() => bob.sees(group)).toContain('Added “carol”');
  await bob.post(group, 'back again');
  await eventually(async () => (await carol.sees(group)).slice(1)).toEqual([
    'Removed “carol”',
    'Added “carol”',
    'back again',
  ]);
  expect(await stored(carol)).toEqual(['back again']);
});

test('a leaving that crosses with a new roster still counts everywhere', async () => {
  const { alice, bob, carol, group, change } = await team(['bob', 'carol']);
  await carol.offline();
  await carol.post(group, 'goodbye');
  await change(carol, { remove: carol.id });
  await change(alice, { name: 'Renamed' });
  await carol.online();
  for (const one of [alice, bob])
    await eventually(async () => (await one.sees(group)).slice(1).sort()).toEqual([
      'Left the group',
      'Renamed the group to “Renamed”',
      'goodbye',
    ]);
  await change(alice, { name: 'Again' });
  await alice.post(group, 'after');
  await eventually(() => bob.sees(group)).toContain('after');
  expect(await stored(carol)).toEqual(['goodbye']);
  expect((await verifyProof(await proofBy(bob, group))).integrity).toBe('intact');
});

test('a removed member cannot split the others with statements that claim to be early', async () => {
  const { alice, bob, carol, group, change, relay } = await team(['bob', 'carol']);
  await change(alice, { remove: carol.id });
  for (const one of [bob, carol]) await eventually(() => one.sees(group)).toHaveLength(2);
  await carol.offline();
  const key = await importSigningKey((await keysOf('carol')).privateKey);
  const { epoch } = await ownCard(carol.core, carol.id);
  for (const one of [alice, bob]) {
    const unsigned = await takeTurn(carol.core, (turn) => compose(turn, carol.route(group), text('x')));
    const fields = JSON.parse(unsigned.statement);
    const statement = toCanonical({ ...fields, to: { ...fields.to, roster: 'f'.repeat(64) } });
    const entries = [{ statement, signature: await sign(key, statement), body: '', early: true }];
    const header = {
      v: PACKET_VERSION,
      from: carol.id,
      to: one.id,
      chat: group,
      epoch,
      knows: 0,
      reach: {},
      entries,
    };
    await relay.mailboxes.put(
      one.id,
      await sealPacket(header, new Uint8Array(), key, await ownCard(one.core, one.id)),
    );
    await eventually(() => one.core.store.list('refusals')).toMatchObject([{ code: 'not-a-member' }]);
  }
  await alice.post(group, 'from alice');
  await eventually(() => bob.sees(group)).toContain('from alice');
  await bob.post(group, 'from bob');
  await eventually(() => alice.sees(group)).toContain('from bob');
});

test('a member who is removed and added again while apart still gets what they were owed', async () => {
  const { alice, carol, group, change } = await team(['carol']);
  await alice.offline();
  await alice.post(group, 'while a member');
  await change(alice, { remove: carol.id });
  await alice.post(group, 'while out');
  await change(alice, { add: [carol] });
  await alice.post(group, 'after');
  await alice.online();
  await eventually(async () => (await carol.sees(group)).slice(1)).toEqual([
    'while a member',
    'Removed “carol”',
    'Added “carol”',
    'after',
  ]);
  await eventually(() => stageAt(alice, group, 'after')).toBe('delivered');
  expect(await stageAt(alice, group, 'while a member')).toBe('delivered');
  expect(await stageAt(alice, group, 'while out')).toBe('waiting');
});

test('a member whose leaving crossed with their removal can be added again', async () => {
  const { alice, carol, group, change } = await team(['carol']);
  await Promise.all([alice.offline(), carol.offline()]);
  await change(carol, { remove: carol.id });
  await change(alice, { remove: carol.id });
  await change(alice, { add: [carol] });
  await alice.post(group, 'after');
  await Promise.all([alice.online(), carol.online()]);
  await eventually(() => stored(carol)).toEqual(['after']);
  await carol.post(group, 'back');
  await eventually(() => alice.sees(group)).toContain('back');
});

test('a newcomer’s confirmation and receipt say nothing of what came before their joining', async () => {
  const { alice, bob, carol, group, change } = await team(['bob']);
  await bob.offline();
  await alice.post(group, 'for bob');
  await change(alice, { add: [carol] });
  await alice.post(group, 'for both');
  await eventually(() => carol.sees(group)).toContain('for both');
  await markRead(carol.core, carol.route(group), Infinity);
  await eventually(() => stageAt(alice, group, 'for both')).toBe('read');
  await eventually(() => stageAt(alice, group, 'for bob')).toBe('sent');
  await bob.online();
  await eventually(() => stageAt(alice, group, 'for bob')).toBe('delivered');
});

test('a backup restores although the user through whom this browser joined a group was removed', async () => {
  const { alice, carol, group, change } = await team(['bob']);
  await alice.post(group, 'before carol');
  await change(alice, { add: [carol] });
  await eventually(() => carol.sees(group)).toHaveLength(1);
  // Alice needs only to know of her.
  for (const { server } of [alice, carol]) await server.createUser('dora', await keysOf('dora'));
  const dora = (await carol.core.directory.rows()).find(({ name }) => name === 'dora');
  await change(alice, { add: [{ id: dora.id, name: 'dora' }] });
  await eventually(() => carol.sees(group)).toHaveLength(2);
  await carol.offline();
  await removeUser(carol.core, carol.id);

  const fresh = await world([]);
  await restoreBackup(fresh.core, (await buildBackup(carol.core, 'passphrase')).file, 'passphrase');
  expect(await auditAll(fresh.core)).toEqual({ checked: 2, faultCount: 0, faults: [] });
});

test('a damaged roster holds up its own group, and no other chat', async () => {
  const { alice, bob, group } = await team(['bob']);
  const [row] = await bob.core.store.list('entries');
  await bob.core.store.write([{ table: 'entries', put: { ...row, body: new Uint8Array(40) } }]);
  await alice.post(group, 'to the group');
  await eventually(() => alice.stage(group)).not.toBe('waiting');
  await alice.post(bob, 'to you');
  await eventually(() => bob.sees(alice), 15_000).toEqual(['to you']);
});
