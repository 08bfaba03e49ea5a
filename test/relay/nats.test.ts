import { nanos } from '@nats-io/transport-node';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/relay/Mailboxes.ts';
import { WITNESS } from '../../src/relay/nats/KeyStream.ts';
import { CARDS, MAIL } from '../../src/relay/nats/Streams.ts';
import { NatsMailboxes } from '../../src/relay/NatsMailboxes.ts';
import { Observer } from '../../src/relay/Observer.ts';
import { openWitness } from '../../src/relay/witness/openWitness.ts';
import { toFrame } from '../../src/sync/protocol.ts';
import { startCluster } from '../support/nats.ts';
import { relayOn } from '../support/relay.ts';
import { lacks, scratch } from '../support/tools.ts';
import { cards, signedIn, w } from './wire.ts';

const { path } = scratch();
const ALL = { count: 1000, bytes: 1e9 };
const eventually = (read) => expect.poll(read, { timeout: 50_000, interval: 100 });

// One cluster serves them all, in this order: from the first release's streams to the loss of everything.
describe.skipIf(lacks('nats-server'))('on NATS', { timeout: 120_000 }, () => {
  let cluster;
  beforeAll(async () => {
    cluster = await startCluster(path('nats'));
    await cluster.elected();
  });
  afterAll(() => cluster.stop());

  async function open(limits = {}) {
    const mailboxes = await NatsMailboxes.open(cluster.urls, { ...DEFAULT_LIMITS, ...limits });
    onTestFinished(() => mailboxes.close());
    return mailboxes;
  }
  const start = async (limits) => relayOn(await open(limits), { limits });

  test('the first release’s streams keep their id, their cards and their waiting mail', async () => {
    const { created } = await cluster.manage(async (manager) => {
      const kept = { storage: 'file', num_replicas: 3 };
      await manager.streams.add({
        ...kept,
        name: CARDS,
        subjects: ['countersign1.card.*'],
        max_msgs_per_subject: 1,
      });
      const info = await manager.streams.add({
        ...kept,
        name: MAIL,
        subjects: ['countersign1.envelope.*'],
        max_msgs_per_subject: 5000,
        max_bytes: 2e9,
        max_age: nanos(DEFAULT_LIMITS.ageMs),
        duplicate_window: nanos(1000),
        discard: 'new',
        discard_new_per_subject: true,
      });
      const client = manager.jetstream();
      await client.publish(`countersign1.card.${w.ids.carol}`, cards.carol);
      for (const text of ['one', 'two']) await client.publish(`countersign1.envelope.${w.ids.bob}`, text);
      await client.publish(`countersign1.envelope.${w.ids.alice}`, 'collected');
      await manager.streams.purge(MAIL, { filter: `countersign1.envelope.${w.ids.alice}`, seq: 4 });
      return info;
    });
    const relay = await start();
    const alice = await signedIn(relay, 'alice');
    expect(alice.welcome.store).toBe(created.slice(0, 19));
    expect((await alice.ask({ t: 'lookup', ref: 1, id: w.ids.carol })).card).toBe(cards.carol);
    await alice.send('bob', Buffer.from('three'));
    const bob = await signedIn(relay, 'bob');
    const letters = [await bob.next(), await bob.next(), await bob.next()];
    expect(letters.map(({ bytes }) => String(bytes))).toEqual(['one', 'two', 'three']);
    bob.socket.send(toFrame({ t: 'ack', seq: letters[2].seq }));
    await eventually(async () => (await cluster.info()).state.first_seq).toBeGreaterThan(2);
    const { config } = await cluster.info();
    expect([config.discard_new_per_subject, config.max_msgs_per_subject]).toEqual([undefined, -1]);
    expect((await open()).id).toBe(alice.welcome.store);
  });

  test('data from a newer version is refused untouched', async () => {
    await (await open()).close();
    const describeAs = (description) =>
      cluster.manage(({ streams }) => streams.update(MAIL, { description }));
    const { description } = (await cluster.info()).config;
    const { config, state } = await describeAs('{"version":3}');
    await expect(open()).rejects.toMatchObject({ code: 'newer-version' });
    expect(await cluster.info()).toMatchObject({ config, state: { last_seq: state.last_seq } });
    await describeAs(description);
  });

  test('two relays share tracking, parcels and each sender’s share', async () => {
    const limits = { mailboxSender: 2 };
    const relays = [await start(limits), await start(limits)];
    const [here, there] = await Promise.all(relays.map((relay) => signedIn(relay, 'alice')));
    const { seq } = await here.send('bob');
    await here.put(0, Buffer.from('part'));
    expect(String((await there.get('alice', 0)).bytes)).toBe('part');
    expect(await there.waits('bob', seq)).toBe(true);
    expect([(await there.send('bob')).t, (await there.send('bob')).code]).toEqual(['stored', 'mailbox-full']);
    const bob = await signedIn(relays[1], 'bob');
    bob.socket.send(toFrame({ t: 'ack', seq: (await bob.next()).seq }));
    await eventually(() => here.waits('bob', seq)).toBe(false);
    expect((await here.send('bob')).t).toBe('stored');
  });

  test('envelopes that arrive together share a message, are collected singly, and leave no bytes behind', async () => {
    const mailboxes = await open();
    const { state: before } = await cluster.info();
    const put = (number) => mailboxes.put('box', Buffer.alloc(3000, number));
    const seqs = await Promise.all(Array.from({ length: 300 }, (_, number) => put(number)));
    await mailboxes.putPart({ owner: 'owner', parcel: 'parcel', index: 0 }, Buffer.alloc(64_000), '');
    expect((await cluster.info()).state.last_seq - before.last_seq).toBe(3);
    await mailboxes.remove('box', seqs[99]);
    const letters = await (await open()).read('box', 0, ALL);
    expect(letters.map(({ seq }) => seq)).toEqual(seqs.slice(100));
    expect(letters.every(({ bytes }, index) => Buffer.alloc(3000, 100 + index).equals(bytes))).toBe(true);
    await mailboxes.remove('box', seqs[299]);
    await mailboxes.dropParcel('owner', 'parcel');
    await eventually(async () => (await cluster.info()).state.bytes).toBeLessThan(before.bytes + 3000);
  });

  test('relays that start together share a witness, miss its key, and put it back after a loss', async () => {
    const witnessOn = (mailboxes) => openWitness(mailboxes, new Observer(() => {}), { name: 'a.example' });
    const stores = [await open(), await open()];
    const [first, second] = await Promise.all(stores.map(witnessOn));
    expect(second.witness.certificate).toBe(first.witness.certificate);
    const shown = await cluster.manage(({ streams }) => streams.list().next());
    expect(JSON.stringify(shown)).not.toContain('PRIVATE KEY');

    await cluster.manage(({ streams }) => streams.purge(WITNESS));
    await expect(witnessOn(stores[0])).rejects.toThrow(`its key is not in the stream ${WITNESS}`);
    await cluster.manage(({ streams }) => streams.purge(MAIL));
    await eventually(() => stores[0].witnessKey.read()).toContain(first.witness.certificate);
  });

  test.each([
    ['its stream is emptied', () => cluster.manage(({ streams }) => streams.purge(MAIL))],
    ['every node loses its disk', () => cluster.wipe()],
  ])('when %s, clients are told of a new store, and mail flows again', async (_, lose) => {
    const relay = await start();
    const before = await signedIn(relay, 'alice');
    await before.send('bob', Buffer.from('lost'));
    await lose();
    expect(await before.next()).toMatchObject({ code: 'store-changed', retryMs: 1000 });
    const [alice, bob] = [await signedIn(relay, 'alice'), await signedIn(relay, 'bob')];
    expect(alice.welcome.store).not.toBe(before.welcome.store);
    await alice.send('bob', Buffer.from('again'));
    expect(String((await bob.next()).bytes)).toBe('again');
  });
});
