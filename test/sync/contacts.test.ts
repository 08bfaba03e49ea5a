import { expect, test } from 'vitest';
import { buildBackup } from '../../src/backup/buildBackup.ts';
import { restoreBackup } from '../../src/backup/restoreBackup.ts';
import { setRelation } from '../../src/core/identity/choices.ts';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { markRead } from '../../src/core/writing/receipts.ts';
import { verifyProof } from '../../src/index.ts';
import { buildProof } from '../../src/proof/buildProof.ts';
import { inviteHash, parseInvite } from '../../src/sync/inviteLink.ts';
import { moveHere } from '../../src/sync/own/ownCard.ts';
import { PART_BYTES } from '../../src/sync/parcel.ts';
import { cleanRelayUrl } from '../../src/sync/relayUrl.ts';
import { connect, device, eventually, pair } from '../support/devices.ts';
import { relayHere } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';
import { about, file, keysOf } from '../support/world.ts';

const { path } = scratch();
const newRelay = (options) => relayHere(path(crypto.randomUUID()), options);

test('an invite survives text around it, and an address has one spelling', () => {
  const invite = {
    id: 'a'.repeat(64),
    secret: 'b'.repeat(32),
    relay: { url: 'https://example.org/chat/', token: 'é &?.' },
  };
  expect(parseInvite(`Join me (https://example.org/${inviteHash({ ...invite })}), thanks`)).toEqual(invite);
  expect(['Example.org/chat', 'wss://example.org:443/chat/#x'].map(cleanRelayUrl)).toEqual(
    Array(2).fill(invite.relay.url),
  );
  for (const bad of ['http://example.org', 'ftp://example.org', 'https://a:b@example.org', 'a b'])
    expect(() => cleanRelayUrl(bad)).toThrow(expect.objectContaining({ code: 'bad-relay' }));
  expect(() => parseInvite(inviteHash(invite).slice(0, 90))).toThrow('incomplete');
});

test('a message goes from waiting to sent, delivered and read, and those written offline go in order', async () => {
  const { alice, bob } = await pair(await newRelay());
  await Promise.all([alice.offline(), bob.offline()]);
  const first = await alice.post(bob, 'one');
  await alice.post(bob, file('a.pdf', 'contract'));
  await alice.post(bob, about(first, 'edit', { text: 'uno' }));
  await alice.post(bob, 'three');
  expect(await alice.stage(bob)).toBe('waiting');
  await alice.online();
  await eventually(() => alice.stage(bob)).toBe('sent');
  await bob.online();
  await eventually(() => alice.stage(bob)).toBe('delivered');
  expect(await bob.sees(alice)).toEqual(['uno', 'File: a.pdf', 'three']);
  await markRead(bob.core, bob.route(alice), Infinity);
  await eventually(() => alice.stage(bob)).toBe('read');
  expect(await bob.core.store.count('inbox')).toBe(0);
});

test('messages that cross are both kept, and each side’s proof is intact', async () => {
  const { alice, bob } = await pair(await newRelay());
  await Promise.all(
    Array.from({ length: 10 }, (_, index) => [
      alice.post(bob, `a${index}`),
      bob.post(alice, `b${index}`),
    ]).flat(),
  );
  for (const [one, other] of [
    [alice, bob],
    [bob, alice],
  ]) {
    await eventually(() => one.sees(other)).toHaveLength(20);
    for (const range of [undefined, { first: 8, last: 14 }]) {
      expect(
        (await verifyProof(await buildProof(one.core, one, { chat: one.chatWith(other), range }))).integrity,
      ).toBe('intact');
    }
  }
});

test('someone with an old link is a request, whose messages come only once accepted, and never once blocked', async () => {
  const relay = await newRelay();
  const [alice, bob, namesake] = await Promise.all([
    device('alice', relay),
    device('bob', relay),
    device('bob', relay, { keys: 'another bob' }),
  ]);
  const old = await alice.invite();
  await alice.invite({ renew: true });
  for (const guest of [bob, namesake]) {
    await guest.open(old);
    await guest.post(alice, `from ${guest.id}`);
    await eventually(() => alice.relation(guest)).toBe('request');
  }
  await setRelation(alice.core, alice.id, namesake.id, 'blocked');
  await namesake.open(await alice.invite());
  await namesake.post(alice, 'with the new link');
  await eventually(() => namesake.stage(alice)).toBe('sent');
  expect(await alice.core.store.count('entries')).toBe(0);
  await setRelation(alice.core, alice.id, bob.id, 'accepted');
  await eventually(() => alice.sees(bob)).toEqual([`from ${bob.id}`]);
  expect([await alice.relation(namesake), await alice.sees(namesake)]).toEqual(['blocked', []]);
});

test('a change of key reaches contacts, even when both change theirs while apart', async () => {
  const { alice, bob } = await pair(await newRelay());
  await alice.post(bob, 'before');
  await eventually(() => alice.stage(bob)).toBe('delivered');
  await Promise.all([alice.offline(), bob.offline()]);
  for (const one of [alice, bob])
    await changeKey(one.core, one, { next: await keysOf(`${one.name}, later`), revoke: one.id });
  await alice.post(bob, 'after');
  await Promise.all([alice.online(), bob.online()]);
  await eventually(() => bob.sees(alice)).toEqual(['before', 'after']);
  await eventually(async () => (await alice.server.getPublicKeys()).get('bob')).toBe(
    (await keysOf('bob, later')).publicKey,
  );
  await changeKey(alice.core, alice, { next: await keysOf('alice, last') });
  await eventually(async () => (await bob.server.getPublicKeys()).get('alice')).toBe(
    (await keysOf('alice, last')).publicKey,
  );
});

test('a restore moves the user, the old device says so, and contacts fill in what the backup lacked', async () => {
  const relay = await newRelay();
  const { alice, bob } = await pair(relay);
  await alice.post(bob, 'in the backup');
  const { file: backup } = await buildBackup(alice.core, 'passphrase');
  await alice.post(bob, 'after the backup');
  await eventually(() => bob.sees(alice)).toHaveLength(2);
  await bob.post(alice, 'to the old device');
  await eventually(() => bob.stage(alice)).toBe('delivered');

  const moved = await device('alice', relay, { fill: (core) => restoreBackup(core, backup, 'passphrase') });
  await eventually(async () => (await alice.core.directory.row(alice.id)).moved).toBeDefined();
  await eventually(() => moved.sees(bob)).toEqual(['in the backup', 'after the backup', 'to the old device']);
  await moved.post(bob, 'from the new device');
  await eventually(() => bob.sees(alice)).toHaveLength(4);
  expect(await alice.sees(bob)).toHaveLength(3);

  await moveHere(alice.core, alice.id);
  await eventually(() => alice.sees(bob)).toEqual(await bob.sees(alice));
  await eventually(async () => (await moved.core.directory.row(alice.id)).moved).toBeDefined();
});

test('a large file goes in parts, and resumes where it was on both sides', async () => {
  const relay = await newRelay();
  const { alice, bob } = await pair(relay);
  const counts = { putPart: 0, part: 0 };
  for (const [name, one] of Object.entries({ putPart: alice, part: bob })) {
    const original = relay.mailboxes[name].bind(relay.mailboxes);
    relay.mailboxes[name] = async (...part) => {
      if (++counts[name] === 60) await one.offline().then(one.start);
      return original(...part);
    };
  }
  await alice.post(bob, file('large.pdf', Buffer.alloc(100 * PART_BYTES, 'content')));
  await eventually(() => alice.stage(bob)).toBe('delivered');
  expect(await bob.sees(alice)).toEqual(['File: large.pdf']);
  // What was on its way goes again: up to 16 parts, and the rest of their chunk.
  for (const count of Object.values(counts)) expect(count).toSatisfy((each) => each > 100 && each <= 121);
});

test('a full mailbox makes messages wait with the reason, and holds up nobody else', async () => {
  const relay = await newRelay({ limits: { mailbox: 4 } });
  const { alice, bob } = await pair(relay);
  const carol = await device('carol', relay);
  await connect(alice, carol);
  await bob.offline();
  for (let count = 0; count < 4; count++) await alice.post(bob, file(`${count}.pdf`, 'x'));
  await eventually(() => alice.status.detail).toContain('mailbox is full');
  await alice.post(carol, 'unaffected');
  await eventually(() => carol.sees(alice)).toEqual(['unaffected']);
  await bob.online();
  await eventually(() => bob.sees(alice)).toHaveLength(4);
});
