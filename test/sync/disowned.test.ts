import { test } from 'vitest';
import { buildBackup } from '../../src/backup/buildBackup.ts';
import { restoreBackup } from '../../src/backup/restoreBackup.ts';
import { changeGroup } from '../../src/core/groups/changeGroup.ts';
import { createGroup } from '../../src/core/groups/createGroup.ts';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { device, eventually, pair } from '../support/devices.ts';
import { relayHere } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';
import { keysOf } from '../support/world.ts';

const { path } = scratch();
const newRelay = () => relayHere(path(crypto.randomUUID()));
/** Each backup and restore is a full scrypt run. */
const SLOW = { timeout: 180_000 };

async function backUp(one, relay) {
  const { file } = await buildBackup(one.core, 'passphrase');
  return () => device(one.name, relay, { fill: (core) => restoreBackup(core, file, 'passphrase') });
}

test(
  'chats go on after a restored user replaces their key and so disowns a message and a roster',
  SLOW,
  async () => {
    const relay = await newRelay();
    const { alice, bob } = await pair(relay);
    const group = await createGroup(alice.core, alice, 'Team', [bob]);
    await alice.post(bob, 'hi');
    const restore = await backUp(alice, relay);
    await alice.post(bob, 'after the backup');
    await changeGroup(alice.core, alice.route(group), { name: 'Renamed' });
    await eventually(() => bob.sees(alice)).toHaveLength(2);
    await eventually(() => bob.sees(group)).toHaveLength(2);
    await Promise.all([alice.offline(), bob.offline()]);

    const moved = await restore();
    await moved.offline();
    await changeKey(moved.core, moved, { next: await keysOf('alice, later') });
    await moved.online();
    await bob.online();
    await eventually(() => bob.sees(alice)).toEqual(['hi', 'after the backup (disputed)']);
    for (const to of [alice, group]) await bob.post(to, 'from bob');
    await eventually(() => moved.sees(bob)).toEqual(['hi', 'after the backup (disputed)', 'from bob']);
    await eventually(async () => (await moved.sees(group)).slice(1)).toEqual([
      'Renamed the group to “Renamed” (disputed)',
      'from bob',
    ]);
    await moved.post(group, 'from alice');
    await eventually(() => bob.sees(group)).toContain('from alice');
  },
);

test('a chat goes on after a thief’s message is disowned, and a backup keeps it', SLOW, async () => {
  const relay = await newRelay();
  const { alice, bob } = await pair(relay);
  await alice.offline();
  const thief = await (await backUp(alice, relay))();
  await thief.post(bob, 'stolen');
  await eventually(() => bob.sees(alice)).toEqual(['stolen']);
  await thief.offline();
  await changeKey(alice.core, alice, { next: await keysOf('alice, later'), revoke: alice.id });
  await alice.online();
  await bob.post(alice, 'from bob');
  await eventually(() => alice.sees(bob)).toEqual(['stolen (disputed)', 'from bob']);
  await alice.post(bob, 'from alice');
  await eventually(() => bob.sees(alice)).toEqual(['stolen (disputed)', 'from bob', 'from alice']);

  await alice.offline();
  const moved = await (await backUp(alice, relay))();
  await bob.post(alice, 'again');
  await eventually(() => moved.sees(bob)).toEqual(['stolen (disputed)', 'from bob', 'from alice', 'again']);
});
