import { bech32 } from '@scure/base';
import { Encrypter } from 'age-encryption';
import { expect, onTestFinished, test, vi } from 'vitest';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { importSigningKey } from '../../src/crypto/keys.ts';
import { readCard, signCard } from '../../src/sync/card.ts';
import { ownCard } from '../../src/sync/own/ownCard.ts';
import { connect, device, eventually, pair } from '../support/devices.ts';
import { relayHere } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';
import { keysOf, world } from '../support/world.ts';

const { path } = scratch();
const newRelay = () => relayHere(path(crypto.randomUUID()));

test('a signed card is refused if nothing can be sealed to its key', async () => {
  const w = await world();
  const { jws: _, keyring: __, ...fields } = await ownCard(w.core, w.ids.alice);
  const key = await importSigningKey((await keysOf('alice')).privateKey);
  const zeros = bech32.encode('age1pq', bech32.toWords(new Uint8Array(1216)), false);
  for (const sealingKey of [`age1pq1${'q'.repeat(1950)}`, zeros])
    await expect(readCard(await signCard({ ...fields, sealingKey }, key))).rejects.toMatchObject({
      code: 'bad-card',
    });
});

test('a packet that cannot be sealed holds up only its own receiver', async () => {
  const relay = await newRelay();
  const { alice, bob } = await pair(relay);
  const carol = await device('carol', relay);
  await connect(alice, carol);
  await alice.post(carol, 'first');
  await eventually(() => alice.stage(carol)).toBe('delivered');
  const { sealingKey } = await ownCard(carol.core, carol.id);
  const { addRecipient } = Encrypter.prototype;
  const failing = vi.spyOn(Encrypter.prototype, 'addRecipient').mockImplementation(function (recipient) {
    if (recipient === sealingKey) throw new Error('Cannot seal');
    addRecipient.call(this, recipient);
  });
  onTestFinished(() => failing.mockRestore());

  await alice.post(carol, 'held up');
  await eventually(() => alice.status).toEqual({ state: 'connected', detail: 'Cannot seal' });
  await alice.post(bob, 'unaffected');
  await eventually(() => bob.sees(alice)).toEqual(['unaffected']);
  failing.mockRestore();
  await eventually(() => carol.sees(alice)).toEqual(['first', 'held up']);
});

test('someone who brings only their key to a new device is found there', async () => {
  const relay = await newRelay();
  const { alice, bob } = await pair(relay);
  await alice.post(bob, 'before');
  await eventually(() => alice.stage(bob)).toBe('delivered');
  await bob.offline();
  const anew = await device('bob', relay);
  await alice.post(bob, 'after');
  await eventually(() => anew.sees(alice)).toEqual(['before', 'after']);
});

test('two people who have each lost the sealing key that the other knows find each other again', async () => {
  const { alice, bob } = await pair(await newRelay());
  await Promise.all([alice.offline(), bob.offline()]);
  for (const one of [alice, bob]) {
    for (const which of ['later', 'last']) {
      await changeKey(one.core, one, { next: await keysOf(`${one.name}, ${which}`) });
      await ownCard(one.core, one.id);
    }
  }
  await alice.post(bob, 'from alice');
  await bob.post(alice, 'from bob');
  await Promise.all([alice.online(), bob.online()]);
  await eventually(() => alice.sees(bob)).toEqual(['from alice', 'from bob']);
  await eventually(() => bob.sees(alice)).toEqual(['from bob', 'from alice']);
});
