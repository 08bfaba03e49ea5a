import { afterEach, describe, expect, test, vi } from 'vitest';
import { setRelation, updateUser } from '../../src/core/identity/choices.ts';
import { secretsOf } from '../../src/core/identity/relaySecrets.ts';
import { readGroup } from '../../src/core/reading/groups.ts';
import { readChat } from '../../src/core/stored/chats.ts';
import { NO_NOTES } from '../../src/core/stored/notes.ts';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { importSigningKey } from '../../src/crypto/keys.ts';
import { verifyProof } from '../../src/index.ts';
import { chatId } from '../../src/messages/chain.ts';
import { Cards } from '../../src/sync/Cards.ts';
import { giveUpAsLost, listDevices } from '../../src/sync/own/devices.ts';
import { ownCard } from '../../src/sync/own/ownCard.ts';
import { PACKET_VERSION } from '../../src/sync/packet.ts';
import { blank, introduce, linkedTo, program, soon } from '../support/programs.ts';
import { relayHere } from '../support/relay.ts';
import { sealPacket } from '../support/sealing.ts';
import { signerOf } from '../support/signer.ts';
import { scratch, THOROUGH } from '../support/tools.ts';
import { keysOf } from '../support/world.ts';

const { path } = scratch();
let relays = 0;
const startRelay = (options) => relayHere(path(`relay-${relays++}`), options);

afterEach(() => vi.useRealTimers());

/** Alice on a laptop and a phone, and Bob. */
async function household() {
  const relay = await startRelay();
  const { url } = relay;
  const [laptop, bob] = [await program('alice', url), await program('bob', url)];
  await introduce(laptop, bob);
  const phone = await linkedTo(laptop, url);
  await soon(() => mailboxesKnownTo(bob, laptop)).toBe(2);
  return { url, relay, laptop, phone, bob };
}

const mailboxesKnownTo = async ({ core }, { user }) => (await new Cards(core).of(user.id))?.boxes.length;
const unread = async (me, to) =>
  (await readChat(me.core.store, (await me.user.chat(to)).id)).unread[me.user.id]?.count ?? 0;

async function expectWholeProof(me, to, count) {
  const verdict = await verifyProof(await (await me.user.chat(to)).exportProof(), {
    trust: (await me.core.directory.all()).map(({ id }) => id),
  });
  expect(verdict.integrity).toBe('intact');
  expect(verdict.findings.map(({ code }) => code)).not.toContain('key-retired');
  expect((await me.items(to)).filter(({ disputed }) => disputed)).toEqual([]);
  expect(await me.texts(to)).toHaveLength(count);
}

describe('linking', () => {
  test('brings the key, the contacts and the whole history, with what is unread', async () => {
    const { url } = await startRelay();
    const [laptop, bob, carol] = await Promise.all(
      ['alice', 'bob', 'carol'].map((name) => program(name, url)),
    );
    await introduce(laptop, bob);
    await introduce(laptop, carol);
    const housemate = await laptop.server.createUser('david', await keysOf('david'));
    await (await housemate.chat('alice')).send({ text: 'same browser' });
    const bytes = Buffer.alloc(300_000, 'quince ');
    await laptop.send('bob', 'contract', { file: { name: 'a.txt', bytes } });
    for (let count = 0; count < 120; count++) await laptop.send('bob', `line ${count}`);
    await laptop.send('alice', 'note to self');
    await carol.user.createGroup('Team', ['alice']);
    await carol.send('Team', 'welcome');
    await soon(() => bob.texts('alice')).toHaveLength(121);
    await bob.send('alice', 'not read yet');
    await soon(async () => [await unread(laptop, 'bob'), await laptop.texts('Team')]).toEqual([
      1,
      ['welcome'],
    ]);
    await Promise.all([bob.user.disconnect(), carol.user.disconnect()]);

    const phone = await linkedTo(laptop, url);
    expect(phone.user.id).toBe(laptop.user.id);
    for (const chat of ['bob', 'Team', 'alice', 'david'])
      expect(await phone.texts(chat), chat).toEqual(await laptop.texts(chat));
    expect(bytes.equals(await (await phone.items('bob'))[0].file.bytes())).toBe(true);
    expect([await unread(phone, 'bob'), await unread(phone, 'alice')]).toEqual([1, 0]);
    expect(await phone.texts('carol')).toEqual([]);
    expect(await phone.user.invite()).toBe(await laptop.user.invite());
    expect((await phone.user.devices()).map(({ name, current }) => [name, current])).toEqual([
      ['A program', false],
      ['Phone', true],
    ]);
    await expectWholeProof(phone, 'bob', 122);
    await soon(async () => (await phone.items('bob'))[120].stage).toBe('delivered');

    await phone.send('david', 'from the phone');
    await soon(() => laptop.texts('david')).toEqual(['same browser', 'from the phone']);
    await soon(async () => (await phone.items('david')).at(-1).stage).toBe('delivered');
  });

  test('gives nothing to someone who has only the link, or who swaps it, and works once', async () => {
    const { url, mailboxes } = await startRelay();
    const [alice, mallory] = [await program('alice', url), await program('mallory', url)];
    const [phone, hers] = [blank(), blank()];
    const [real, swapped] = [await phone.server.requestLink(url), await hers.server.requestLink(url)];
    expect(real.code).toMatch(/^[0-9A-Z]{4}-[0-9A-Z]{4}$/);

    await expect(mallory.user.linkDevice(real.link, swapped.code)).rejects.toMatchObject({
      code: 'wrong-code',
    });
    await expect(alice.user.linkDevice(swapped.link, real.code)).rejects.toMatchObject({
      code: 'wrong-code',
    });
    await expect(alice.user.linkDevice(real.link, '123')).rejects.toThrow('eight letters and digits');
    await expect(alice.user.linkDevice(real.link.slice(0, -1), real.code)).rejects.toThrow('incomplete');
    await mailboxes.put(/link\/(\w+)/.exec(real.link)[1], Buffer.from('not a grant'));

    await alice.user.linkDevice(`Open this: ${real.link}.`, real.code.toLowerCase().replace('-', ' '));
    expect((await real.user).id).toBe(alice.user.id);
    await expect(mallory.user.linkDevice(real.link, real.code)).rejects.toThrow('has been used');
    expect(await hers.server.getUsers()).toEqual([]);
    expect(await mallory.user.devices()).toHaveLength(1);
  });

  test('a request expires, or ends with its Server', async () => {
    const { url } = await startRelay();
    const [alice, phone] = [await program('alice', url), blank()];
    const { link, code, user } = await phone.server.requestLink(url);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 601_000, shouldAdvanceTime: true });
    await expect(alice.user.linkDevice(link, code)).rejects.toThrow('expired');
    vi.useRealTimers();
    await phone.server.close();
    await expect(user).rejects.toMatchObject({ code: 'closed' });
    await expect(alice.user.linkDevice(link, code)).rejects.toThrow('expired');
  });

  test('names what stands in the way', async () => {
    const [{ url }, other] = [await startRelay(), await startRelay()];
    const [alice, taken] = [await program('alice', url), blank()];
    const elsewhere = await blank().server.requestLink(other.url);
    await expect(alice.user.linkDevice(elsewhere.link, elsewhere.code)).rejects.toThrow(url);

    await taken.server.createUser('Alice', await keysOf('bob'));
    const { link, code, user } = await taken.server.requestLink(url);
    await expect(alice.user.linkDevice(link, code)).rejects.toThrow('could not take the user');
    await expect(user).rejects.toMatchObject({ code: 'username-taken' });

    const outside = await blank().server.createUser('carol', { signer: await signerOf('carol') });
    await outside.connect(url);
    await expect(outside.linkDevice(link, code)).rejects.toMatchObject({ code: 'no-private-key' });
    await other.stop();
    await expect(blank().server.requestLink(other.url)).rejects.toMatchObject({ code: 'relay-unreachable' });
  });

  test.runIf(THOROUGH)(
    'stops at five devices, each of which hears of a new one',
    { timeout: 120_000 },
    async () => {
      const { url } = await startRelay();
      const devices = [await program('alice', url)];
      for (const name of ['2', '3', '4', '5']) devices.push(await linkedTo(devices.at(-1), url, name));
      const news = async ({ core, user }) =>
        (await listDevices(core, user.id)).flatMap(({ name, isNew }) => (isNew ? name : []));
      await soon(() => news(devices[0])).toEqual(['3', '4', '5']);
      expect(await news(devices[4])).toEqual([]);
      const { link, code } = await blank().server.requestLink(url);
      await expect(devices[0].user.linkDevice(link, code)).rejects.toMatchObject({ code: 'too-large' });
      await devices[2].send('alice', 'to all');
      await soon(() => Promise.all(devices.map((each) => each.texts('alice')))).toEqual(
        Array(5).fill(['to all']),
      );
    },
  );
});

describe('two devices', () => {
  test('that are never online together share what is sent, received, read, blocked and verified', async () => {
    const { url, laptop, phone, bob } = await household();
    const carol = await program('carol', url);
    await phone.user.disconnect();
    await introduce(laptop, carol);
    await carol.send('alice', 'from carol');
    await bob.send('alice', 'from bob');
    await soon(async () => [await laptop.texts('bob'), await laptop.texts('carol')]).toEqual([
      ['from bob'],
      ['from carol'],
    ]);
    await Promise.all([bob.user.disconnect(), carol.user.disconnect()]);
    await updateUser(laptop.core, laptop.user.id, () => ({
      receipts: false,
      verified: { [bob.user.id]: bob.user.id },
    }));
    await (await laptop.user.chat('bob')).markRead();
    await laptop.user.createGroup('Team', ['bob']);
    await laptop.send('Team', 'from the laptop');
    await laptop.user.disconnect();

    await phone.user.connect(url);
    await soon(() => phone.texts('Team')).toEqual(['from the laptop']);
    await soon(async () => (await phone.items('Team')).at(-1).stage).toBe('sent');
    await soon(() => phone.row()).toMatchObject({
      receipts: false,
      verified: { [bob.user.id]: bob.user.id },
      contacts: { [carol.user.id]: 'accepted' },
    });
    await soon(async () => [await phone.texts('bob'), await unread(phone, 'bob')]).toEqual([['from bob'], 0]);
    await soon(async () => [await phone.texts('carol'), await unread(phone, 'carol')]).toEqual([
      ['from carol'],
      1,
    ]);
    await setRelation(phone.core, phone.user.id, carol.user.id, 'blocked');
    await phone.user.disconnect();

    await laptop.user.connect(url);
    await soon(async () => (await laptop.row()).contacts[carol.user.id]).toBe('blocked');
  });

  test('that write and answer at once fork nothing, and every reader counts the same answer', async () => {
    const { url, laptop, phone, bob } = await household();
    const request = await bob.send('alice', 'Approve?', { approval: true });
    await soon(async () => [await laptop.texts('bob'), await phone.texts('bob')]).toEqual([
      ['Approve?'],
      ['Approve?'],
    ]);
    for (const [each, answer] of [
      [laptop, 'approved'],
      [phone, 'declined'],
    ]) {
      await each.user.disconnect();
      await (await each.user.chat('bob')).answer(request, answer);
      await each.send('bob', answer);
    }
    await Promise.all([laptop.user.connect(url), phone.user.connect(url)]);
    const readers = [
      [bob, 'alice'],
      [laptop, 'bob'],
      [phone, 'bob'],
    ];
    for (const [each, to] of readers) await soon(() => each.texts(to)).toHaveLength(3);
    const answers = await Promise.all(readers.map(async ([each, to]) => (await each.items(to))[0].answers));
    expect(answers[0]).toHaveLength(1);
    expect(answers).toEqual(Array(3).fill(answers[0]));
    for (const [each, to] of readers) {
      await expectWholeProof(each, to, 3);
      expect((await readChat(each.core.store, (await each.user.chat(to)).id)).forks).toBeUndefined();
    }
  });

  test.each([
    ['one replaces the key', false],
    ['both replace the key', true],
  ])('dispute nothing that was written offline when %s', async (_, both) => {
    const { url, laptop, phone, bob } = await household();
    await phone.user.disconnect();
    await phone.send('bob', 'before');
    await laptop.user.replaceKey();
    await laptop.send('bob', 'new key');
    await soon(() => bob.texts('alice')).toEqual(['new key']);
    await laptop.user.disconnect();
    if (both) await phone.user.replaceKey();
    await phone.send('bob', 'meanwhile');

    await phone.user.connect(url);
    await phone.send('bob', 'after');
    await soon(() => bob.texts('alice')).toHaveLength(4);
    await laptop.user.connect(url);
    for (const each of [laptop, phone]) await soon(() => each.texts('bob')).toHaveLength(4);
    await expectWholeProof(bob, 'alice', 4);
    for (const each of [laptop, phone]) await expectWholeProof(each, 'bob', 4);
    expect((await phone.server.getPublicKeys()).get('alice')).toBe(
      (await bob.server.getPublicKeys()).get('alice'),
    );
    await expect(phone.user.replaceKey({ signer: await signerOf('carol') })).rejects.toThrow(
      'linked devices',
    );
  });

  test('of an admin that change a group at once have both changes stand', async () => {
    const { url, laptop, phone, bob } = await household();
    const [carol, david] = [await program('carol', url), await program('david', url)];
    for (const guest of [carol, david]) await introduce(laptop, guest);
    const { id } = await laptop.user.createGroup('Team', ['bob', 'carol']);
    const membersAt = async ({ core }) =>
      (await readGroup(core, await readChat(core.store, id))).group.current?.members.map(({ name }) => name);
    await soon(() => Promise.all([phone, carol].map(membersAt))).toEqual(
      Array(2).fill(['alice', 'bob', 'carol']),
    );
    await soon(async () => (await phone.row()).contacts[david.user.id]).toBe('accepted');
    await phone.user.disconnect();
    await (await laptop.user.chat(id)).remove('carol');
    await laptop.user.disconnect();
    await (await phone.user.chat(id)).add('david');
    await phone.user.connect(url);

    await soon(() => Promise.all([phone, bob, carol, david].map(membersAt))).toEqual(
      Array(4).fill(['alice', 'bob', 'david']),
    );
    await bob.send(id, 'secret');
    await laptop.user.connect(url);
    for (const each of [david, laptop]) await soon(() => each.texts(id)).toEqual(['secret']);
    expect([await membersAt(laptop), await carol.texts(id)]).toEqual([['alice', 'bob', 'david'], []]);
  });

  test('move to another relay together', async () => {
    const { laptop, phone, bob } = await household();
    const next = await startRelay();
    await laptop.user.connect(next.url);
    await soon(async () => (await secretsOf(phone.core, phone.user.id)).home.url).toBe(next.url);
    await laptop.user.disconnect();
    await bob.send('alice', 'found you');
    await soon(() => phone.texts('bob')).toEqual(['found you']);
  });
});

test('a revocation with no new key reaches both of a contact’s devices, and the user’s other one', async () => {
  const { url, laptop, phone, bob } = await household();
  const his = await linkedTo(bob, url);
  await changeKey(laptop.core, await laptop.row(), { revoke: laptop.user.id });
  for (const { core } of [phone, bob, his])
    await soon(async () => (await core.directory.row(laptop.user.id)).keyRecords).toHaveLength(1);
  expect((await phone.row()).privateKey).toBeUndefined();
});

test('a contact cannot pass for one of the user’s own devices', async () => {
  const { relay, laptop, phone, bob } = await household();
  const own = await ownCard(laptop.core, laptop.user.id);
  const choices = {
    after: 0,
    upTo: 1,
    last: true,
    items: [{ key: 'muted/forged', value: 'yes', at: Date.now() }],
  };
  const header = {
    ...{ v: PACKET_VERSION, from: own.id, to: own.id, chat: chatId(own.id, own.id) },
    ...{ epoch: own.epoch, since: own.since, knows: own.epoch, reach: {}, entries: [] },
    sibling: { device: phone.id, at: Date.now(), notes: NO_NOTES, choices },
  };
  const key = await importSigningKey((await keysOf('bob')).privateKey);
  await relay.mailboxes.put(own.id, await sealPacket(header, new Uint8Array(), key, own));
  await bob.send('alice', 'behind it');
  await soon(() => laptop.texts('bob')).toEqual(['behind it']);
  expect((await laptop.row()).muted).toEqual([]);
});

describe('unlinking', () => {
  test.each(['first', 'second'])('the %s device stops its mail, and the other goes on', async (which) => {
    const { url, laptop, phone, bob } = await household();
    const [gone, stays] = which === 'first' ? [laptop, phone] : [phone, laptop];
    const devices = await stays.user.devices();
    await gone.user.disconnect();
    await expect(stays.user.unlink(devices.find(({ current }) => current).id)).rejects.toThrow('itself');
    await stays.user.unlink(devices.find(({ current }) => !current).id);
    await soon(() => mailboxesKnownTo(bob, stays)).toBe(1);
    await bob.send('alice', 'only for one');
    await soon(() => stays.texts('bob')).toEqual(['only for one']);

    await expect(gone.user.connect(url)).rejects.toThrow('unlinked');
    expect(await gone.texts('bob')).toEqual([]);
    expect(await stays.user.devices()).toHaveLength(1);

    const { link, code, user } = await gone.server.requestLink(url);
    await stays.user.linkDevice(link, code);
    await user;
    expect(await gone.texts('bob')).toEqual(['only for one']);
  });

  test('a lost device does not get the new key, and a third does', async () => {
    const { url, laptop, phone, bob } = await household();
    const tablet = await linkedTo(laptop, url, 'Tablet');
    await Promise.all([phone.user.disconnect(), tablet.user.disconnect()]);
    const [invite, stolen] = [await laptop.user.invite(), (await phone.row()).privateKey];
    await giveUpAsLost(laptop.core, laptop.user.id, phone.id);
    await laptop.send('bob', 'lost my phone');
    await soon(() => bob.texts('alice')).toEqual(['lost my phone']);
    expect(await laptop.user.invite()).not.toBe(invite);

    await expect(phone.user.connect(url)).rejects.toThrow('unlinked');
    expect((await phone.row()).privateKey).toEqual(stolen);
    await tablet.user.connect(url);
    await tablet.send('bob', 'the tablet goes on');
    await soon(() => bob.texts('alice')).toHaveLength(2);
    await expectWholeProof(bob, 'alice', 2);
  });
});
