import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { takeTurn } from '../../src/core/admission/submission.ts';
import { signed } from '../../src/core/writing/sending.ts';
import { importSigningKey } from '../../src/crypto/keys.ts';
import { chatId } from '../../src/messages/chain.ts';
import { signCard } from '../../src/sync/card.ts';
import { ownCard } from '../../src/sync/own/ownCard.ts';
import { PACKET_VERSION } from '../../src/sync/packet.ts';
import { sealPacket } from '../support/sealing.ts';
import { expectUnbrokenChains } from '../support/chains.ts';
import { device, eventually, pair } from '../support/devices.ts';
import { seed } from '../support/mutation.ts';
import { freePorts, startCluster } from '../support/nats.ts';
import { relayHere, relayProcess } from '../support/relay.ts';
import { lacks, scratch } from '../support/tools.ts';
import { file, keysOf, text } from '../support/world.ts';

const { path } = scratch();
const fresh = () => path(crypto.randomUUID());
const numbers = (count) => Array.from({ length: count }, (_, index) => String(index));

/** Sends 1,000 messages, and has each fault strike at its own point in the stream. */
async function expectAllOnceInOrder({ alice, bob }, faults) {
  for (const number of numbers(1000)) {
    await alice.post(bob, number);
    await faults[number]?.();
  }
  await eventually(() => alice.stage(bob), 100_000).toBe('delivered');
  expect(await bob.sees(alice)).toEqual(numbers(1000));
  expect(expectUnbrokenChains(await bob.core.store.list('entries'))).toEqual([1000]);
}

describe('1,000 messages arrive once and in order', { timeout: 180_000 }, () => {
  test('through kill -9 of the relay mid-stream, and through a wiped relay', async () => {
    const [data, [port]] = [fresh(), await freePorts(1)];
    const start = () => relayProcess('--port', String(port), '--data', data);
    let relay = await start();
    const { alice, bob } = await pair(relay);
    await expectAllOnceInOrder(
      { alice, bob },
      {
        200: () => relay.kill(),
        250: async () => {
          relay = await start();
          await eventually(() => bob.core.store.count('entries')).toBe(251);
        },
        400: () => bob.offline(),
        // What the relay has acknowledged for an absent receiver is exactly what a wipe destroys.
        700: async () => {
          await eventually(() => alice.stage(bob)).toBe('sent');
          await relay.kill();
          rmSync(data, { recursive: true });
          relay = await start();
        },
        800: () => bob.online(),
      },
    );
  });

  test.skipIf(lacks('nats-server'))(
    'through two relays on three NATS nodes, with the stream’s leader killed',
    async () => {
      const cluster = await startCluster(fresh());
      onTestFinished(cluster.stop);
      const start = () => relayProcess('--port', '0', '--nats', cluster.urls.join());
      const { alice, bob } = await pair(await start(), await start());
      await expectAllOnceInOrder(
        { alice, bob },
        {
          300: () => eventually(() => bob.core.store.count('entries')).toBeGreaterThan(200),
          400: async () => expect(await cluster.killLeader()).toBe(3),
        },
      );
    },
  );
});

test('what the relay has acknowledged survives kill -9, with the sender gone for good', async () => {
  const [data, [port]] = [fresh(), await freePorts(1)];
  const relay = await relayProcess('--port', String(port), '--data', data);
  const { alice, bob } = await pair(relay);
  await bob.offline();
  await alice.post(bob, 'durable');
  await eventually(() => alice.stage(bob)).toBe('sent');
  await Promise.all([relay.kill(), alice.offline()]);
  await relayProcess('--port', String(port), '--data', data);
  await bob.online();
  await eventually(() => bob.sees(alice)).toEqual(['durable']);
});

describe('with a dishonest relay', () => {
  test(
    'altered, replayed, reordered and withheld envelopes show nothing false, and lose nothing',
    { timeout: 180_000 },
    async () => {
      const relay = await relayHere(fresh());
      const { alice, bob } = await pair(relay);
      const put = relay.mailboxes.put.bind(relay.mailboxes);
      const tricks = fc.sample(
        fc.constantFrom('alter', 'replay', 'reorder', 'withhold', 'misdeliver', 'none'),
        { seed, numRuns: 60 },
      );
      const [seen, held] = [[], []];
      relay.mailboxes.put = async (to, bytes) => {
        const trick = tricks.shift();
        seen.push([to, bytes]);
        if (trick === 'alter')
          await put(
            to,
            bytes.map((byte, index) => (index === (seen.length * 97) % bytes.length ? ~byte : byte)),
          );
        else if (trick === 'replay') for (const earlier of seen.slice(-5).reverse()) await put(...earlier);
        else if (trick === 'reorder') held.unshift([to, bytes]);
        else if (trick === 'misdeliver') await put(to === bob.id ? alice.id : bob.id, bytes);
        else if (trick !== 'withhold')
          for (const each of [[to, bytes], ...held.splice(0)]) await put(...each);
        return 1;
      };

      const said = numbers(40).map((number) => (number.endsWith('5') ? `File: ${number}` : number));
      for (const number of numbers(40)) {
        await alice.post(bob, number.endsWith('5') ? file(number, Buffer.alloc(600_000, number)) : number);
        await eventually(() => alice.stage(bob)).not.toBe('waiting');
        const items = await bob.items(alice);
        const shown = (await bob.sees(alice)).slice(0, items.length);
        // A file may have its place before it has come.
        const whole = (_, index) => !items[index].row?.coming;
        expect(shown.filter(whole)).toEqual(said.slice(0, shown.length).filter(whole));
      }
      await eventually(() => alice.stage(bob), 120_000).toBe('delivered');
      await eventually(() => bob.sees(alice), 120_000).toEqual(said);
    },
  );

  test('a swapped card is refused', async () => {
    const relay = await relayHere(fresh());
    const [alice, bob, mallory] = await Promise.all(
      ['alice', 'bob', 'mallory'].map((name) => device(name, relay)),
    );
    await Promise.all([alice.offline(), mallory.offline()]);
    const [{ jws: _, keyring: __, ...real }, own] = await Promise.all([
      ownCard(alice.core, alice.id),
      ownCard(mallory.core, mallory.id),
    ]);
    const key = await importSigningKey((await keysOf('mallory')).privateKey);
    const swaps = [
      own.jws,
      await signCard({ ...real, sealingKey: own.sealingKey }, key),
      await signCard({ ...real, publicKeys: own.publicKeys }, key),
    ];
    for (const card of swaps) {
      await relay.mailboxes.putCard(alice.id, card);
      await expect(bob.open(await alice.invite())).rejects.toMatchObject({ code: 'bad-card' });
    }
    expect(await bob.core.directory.rows()).toHaveLength(1);
  });

  test('a forged confirmation or message is not believed, and blocks nothing behind it', async () => {
    const relay = await relayHere(fresh());
    const { alice, bob } = await pair(relay);
    await bob.offline();
    await alice.post(bob, 'unconfirmed');
    await eventually(() => alice.stage(bob)).toBe('sent');
    const [to, from] = await Promise.all([ownCard(alice.core, alice.id), ownCard(bob.core, bob.id)]);
    const [stranger, bobs] = await Promise.all(
      ['mallory', 'bob'].map(async (name) => importSigningKey((await keysOf(name)).privateKey)),
    );
    const header = {
      v: PACKET_VERSION,
      from: bob.id,
      to: alice.id,
      chat: chatId(alice.id, bob.id),
      epoch: from.epoch,
      knows: 0,
      reach: {},
      entries: [],
    };
    const deliver = async (parts, key) =>
      relay.mailboxes.put(alice.id, await sealPacket({ ...header, ...parts }, new Uint8Array(), key, to));
    const envelope = await takeTurn(bob.core, (turn) => signed(turn, bob.route(alice), text('genuine')));

    await deliver({ reach: { [`${alice.id}/${to.device}`]: 9 } }, stranger);
    // Even the contact's own packet cannot carry words that their statement does not name.
    await deliver({ entries: [{ ...envelope, body: envelope.body.replace('genuine', 'forged') }] }, bobs);
    await deliver({ entries: [envelope] }, bobs);
    await eventually(() => alice.sees(bob)).toEqual(['unconfirmed', 'genuine']);
    expect((await alice.core.store.list('refusals')).map(({ code }) => code)).toEqual(['body-changed']);
    await alice.post(bob, 'also unconfirmed');
    await eventually(() => alice.stage(bob)).toBe('sent');
  });
});
