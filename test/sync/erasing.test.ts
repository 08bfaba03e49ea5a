import { expect, test } from 'vitest';
import { findEntry } from '../../src/core/stored/entries.ts';
import { erase } from '../../src/core/writing/erasing.ts';
import { eventually, pair } from '../support/devices.ts';
import { relayHere } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';
import { file } from '../support/world.ts';

const { path } = scratch();
const newRelay = () => relayHere(path(crypto.randomUUID()));
const eraseAt = async ({ core }, id) => erase(core, (await findEntry(core.store, id)).order);
const kinds = async (one, other) => (await one.items(other)).map(({ verified }) => verified?.content.kind);

test('a file erased in the middle of its upload arrives as erased, and blocks nothing', async () => {
  const relay = await newRelay();
  const { alice, bob } = await pair(relay);
  const putPart = relay.mailboxes.putPart.bind(relay.mailboxes);
  let interrupted;
  relay.mailboxes.putPart = async (...part) => {
    await (interrupted ??= alice.offline());
    return putPart(...part);
  };
  const id = await alice.post(bob, file('large.pdf', Buffer.alloc(800_000, 'x')));
  await eventually(() => interrupted?.then(() => true)).toBe(true);
  await eventually(() => bob.core.store.count('inbox')).toBe(1);
  await eraseAt(alice, id);
  await alice.post(bob, 'later');
  await alice.online();
  await eventually(() => kinds(bob, alice)).toEqual(['absent', 'text']);
  expect(await bob.core.store.count('inbox')).toBe(0);
});

test('what was erased, lost or damaged before it was sent arrives without content, and blocks nothing', async () => {
  const { alice, bob } = await pair(await newRelay());
  await alice.offline();
  await eraseAt(alice, await alice.post(bob, 'words'));
  const lost = await alice.post(bob, file('small.pdf', 'x'));
  const damaged = await alice.post(bob, file('large.pdf', Buffer.alloc(1_100_000, 'x')));
  await alice.core.store.write([
    { table: 'media', put: { ...(await alice.core.store.get('media', lost)), id: damaged } },
    { table: 'media', delete: lost },
  ]);
  await alice.post(bob, 'later');
  await alice.online();
  await eventually(() => kinds(bob, alice)).toEqual(['absent', 'absent', 'absent', 'text']);
});
