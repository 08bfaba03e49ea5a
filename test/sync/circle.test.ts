import { generateX25519Identity, identityToRecipient } from 'age-encryption';
import { expect, test } from 'vitest';
import { secretsOf } from '../../src/core/identity/relaySecrets.ts';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { randomId } from '../../src/crypto/bytes.ts';
import { join } from '../../src/sync/linking/joining.ts';
import { makeGrant } from '../../src/sync/linking/makeGrant.ts';
import { giveUpAsLost, listDevices, unlink } from '../../src/sync/own/devices.ts';
import { openHandover } from '../../src/sync/own/handover.ts';
import { meetOwnCard } from '../../src/sync/own/meeting.ts';
import { ownCard } from '../../src/sync/own/ownCard.ts';
import { notePublished } from '../../src/sync/own/settling.ts';
import { blank } from '../support/programs.ts';
import { keysOf } from '../support/world.ts';

/** One user's devices, whose cards are carried by hand. */
async function circleOf(...names) {
  const first = blank();
  const { id } = await first.server.createUser('alice', await keysOf('alice'));
  const around = ({ core }, device) => ({
    core,
    device,
    card: (revision) => ownCard(core, id, revision),
    meet: async (other) => meetOwnCard(core, id, (await other.card()).jws),
    names: async () => (await listDevices(core, id)).map(({ name }) => name),
    key: async () => (await core.directory.identity(await core.directory.row(id))).key.fingerprint,
    async link(name) {
      const next = around(blank(), randomId());
      const grant = await makeGrant(core, id, names[0]);
      await join(next.core, grant, { id: next.device, name, relay: { url: 'https://relay.example/' } });
      return next;
    },
  });
  const devices = [around(first, await first.core.device())];
  for (const name of names.slice(1)) {
    devices.push(await devices[0].link(name));
    for (const each of devices) await each.meet(devices.at(-1));
  }
  return { id, party: { id, name: 'alice' }, devices };
}

test('changes that cross come to one card, in which an unlinking stands', async () => {
  const { id, devices } = await circleOf('laptop', 'phone', 'tablet');
  const [laptop, phone, tablet] = devices;
  await unlink(laptop.core, id, tablet.device);
  await tablet.card({ renew: true });
  await phone.card({ renew: true });
  const desk = await phone.link('desk');
  for (const other of [tablet, desk]) await phone.meet(other);
  await laptop.meet(phone);
  for (const each of [phone, desk]) expect(await each.meet(laptop)).toBe(true);
  expect(await tablet.meet(laptop)).toBe(false);
  for (const each of [laptop, phone, desk]) {
    expect(await each.names()).toEqual(['laptop', 'phone', 'desk']);
    expect((await each.card()).jws).toBe((await laptop.card()).jws);
  }
});

test('a key that is replaced offline reaches a device linked meanwhile, and does not bring back one that was unlinked', async () => {
  const { id, party, devices } = await circleOf('laptop', 'phone', 'old');
  const [laptop, phone, old] = devices;
  await changeKey(phone.core, party, { next: await keysOf('bob') });
  await changeKey(old.core, party, { next: await keysOf('carol') });
  await unlink(laptop.core, id, old.device);
  const tablet = await laptop.link('tablet');
  expect([await old.meet(tablet), await phone.meet(tablet), await tablet.meet(phone)]).toEqual([
    false,
    true,
    true,
  ]);
  expect([await tablet.key(), await phone.names()]).toEqual([
    await phone.key(),
    ['laptop', 'phone', 'tablet'],
  ]);
});

test('a finder who swaps another device’s recipient is not handed the new key', async () => {
  const { id, devices } = await circleOf('laptop', 'phone', 'tablet');
  const [laptop, stolen, tablet] = devices;
  const identity = await generateX25519Identity();
  const { circle } = await stolen.card();
  const swapped = { ...circle.devices[2], recipient: await identityToRecipient(identity), dated: 2 ** 50 };
  await stolen.card({ circle: { ...circle, devices: circle.devices.with(2, swapped) } });
  await laptop.meet(stolen);

  await giveUpAsLost(laptop.core, id, stolen.device);
  for (const seat of [{ identity }, (await secretsOf(stolen.core, id)).seat])
    expect(await openHandover(await laptop.card(), seat)).toBeUndefined();
  expect(await tablet.meet(laptop)).toBe(true);
  expect(await tablet.key()).toBe(await laptop.key());
});

test.each([
  ['has revoked the key', { revoke: true, published: false }],
  ['has published its own new key', { revoke: false, published: true }],
])('a device that %s takes neither a key nor a device from a finder', async (_, { revoke, published }) => {
  const { id, party, devices } = await circleOf('laptop', 'phone');
  const [laptop, stolen] = devices;
  await unlink(laptop.core, id, stolen.device);
  await changeKey(laptop.core, party, { next: await keysOf('bob'), revoke: revoke ? id : undefined });
  if (published) await notePublished(laptop.core, await laptop.card());
  const key = await laptop.key();

  await laptop.meet(await stolen.link('finder'));
  await changeKey(stolen.core, party, { next: await keysOf('carol') });
  expect(await laptop.meet(stolen)).toBe(false);
  expect([await laptop.key(), await laptop.names()]).toEqual([key, ['laptop']]);
});
