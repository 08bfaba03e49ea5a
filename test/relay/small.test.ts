import { expect, test } from 'vitest';
import { connect, device, eventually, pair } from '../support/devices.ts';
import { relayHere } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';
import { file } from '../support/world.ts';

const { folder } = scratch();
const STORAGE = 4_000_000;

test('while a file larger than the relay waits for someone absent, others exchange one, and its sender is told', async () => {
  const relay = await relayHere(folder, { limits: { storage: STORAGE } });
  const { alice, bob } = await pair(relay);
  const [carol, dave] = await Promise.all([device('carol', relay), device('dave', relay)]);
  await connect(carol, dave);
  await bob.offline();
  await alice.post(bob, file('large.pdf', Buffer.alloc(STORAGE + 1, 'large')));
  await eventually(() => alice.status.detail).toMatch(/full|share/);

  await carol.post(dave, file('other.pdf', Buffer.alloc(200_000, 'other')));
  await eventually(() => carol.stage(dave)).toBe('delivered');
  expect(await dave.sees(carol)).toEqual(['File: other.pdf']);
});
