import { expect, test } from 'vitest';
import { createGroup } from '../../src/core/groups/createGroup.ts';
import { updateRelaySecrets } from '../../src/core/identity/relaySecrets.ts';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { isDialable } from '../../src/sync/relayUrl.ts';
import { connect, device, eventually, pair } from '../support/devices.ts';
import { relayHere } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';
import { file } from '../support/world.ts';

const { path } = scratch();
const newRelay = (options) => relayHere(path(crypto.randomUUID()), options);

test('members on three relays who know only the admin talk in a group, with a file', async () => {
  const [alice, bob, carol] = await Promise.all(
    ['alice', 'bob', 'carol'].map(async (name) => device(name, await newRelay())),
  );
  for (const guest of [bob, carol]) await connect(alice, guest);
  const group = await createGroup(alice.core, alice, 'Crew', [bob, carol]);
  await eventually(() => bob.sees(group)).toHaveLength(1);
  await bob.post(group, file('plan.pdf', Buffer.alloc(300_000, 'x')));
  await eventually(async () => (await carol.sees(group)).at(-1)).toBe('File: plan.pdf');
});

test('someone who moves keeps their contacts, and gets what still went to the relay that they left', async () => {
  const [old, fresh] = [await newRelay(), await newRelay()];
  const { alice, bob } = await pair(old);
  await bob.offline();
  await alice.post(bob, 'to the old relay');
  await eventually(() => alice.stage(bob)).toBe('sent');
  await updateRelaySecrets(bob.core, bob.id, () => ({ relay: { url: fresh.url } }));
  await bob.online();
  await eventually(() => alice.stage(bob)).toBe('delivered');

  await updateRelaySecrets(alice.core, alice.id, () => ({ relay: { url: fresh.url } }));
  await old.stop();
  await alice.post(bob, 'to the new one');
  await eventually(() => bob.sees(alice)).toEqual(['to the old relay', 'to the new one']);
});

test('a revocation with no new key reaches a contact on another relay, who then takes nothing from the thief', async () => {
  const { alice, bob } = await pair(await newRelay(), await newRelay());
  await alice.post(bob, 'genuine');
  await eventually(() => alice.stage(bob)).toBe('delivered');
  await changeKey(alice.core, alice, { revoke: alice.id });
  await eventually(async () => (await bob.core.directory.row(alice.id)).keyRecords).toHaveLength(1);

  const thief = await device('alice', bob.relay);
  await thief.open(await bob.invite());
  await thief.post(bob, 'forged');
  await eventually(() => thief.stage(bob)).toBe('sent');
  const carol = await device('carol', bob.relay);
  await connect(bob, carol);
  expect(await bob.sees(alice)).toEqual(['genuine']);
});

test('a card cannot point a device at its own ports or network, or at an address that is not a relay’s', () => {
  const home = 'https://relay.example/';
  const own = ['http://127.0.0.1:22/', 'https://localhost/', 'https://[::1]/', 'https://a.localhost/'];
  const near = [
    '10.0.0.1',
    '0xa.1',
    '172.31.0.1',
    '192.168.0.1',
    '169.254.0.1',
    '[fd00::1]',
    '[::ffff:10.0.0.1]',
  ];
  const odd = ['http://relay.example/', 'https://a:b@relay.example/', 'file:///', 'relay.example'];
  expect(
    [...own, ...near.map((host) => new URL(`https://${host}`).href), ...odd].filter((url) =>
      isDialable(url, home),
    ),
  ).toEqual([]);
  expect(isDialable('https://10.example/', home)).toBe(true);
  expect(isDialable('https://10.0.0.1/', 'https://10.0.0.2/')).toBe(true);
});
