import './honest/shortcuts.ts';
import { describe, expect, onTestFinished, test } from 'vitest';
import { changeGroup } from '../../src/core/groups/changeGroup.ts';
import { createGroup } from '../../src/core/groups/createGroup.ts';
import { setRelation } from '../../src/core/identity/choices.ts';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { markRead } from '../../src/core/writing/receipts.ts';
import { refusal } from '../../src/relay/refusals.ts';
import { makeInvite } from '../../src/sync/inviteLink.ts';
import { acceptInvite } from '../../src/sync/invites.ts';
import { ownCard } from '../../src/sync/own/ownCard.ts';
import { file, text } from '../support/world.ts';
import { holdsWhole, marksOf } from './delivery/checks.ts';
import { Deposits } from './delivery/Deposits.ts';
import { keyNamed } from './honest/chance.ts';
import { Device } from './honest/Device.ts';
import { society } from './honest/society.ts';

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const MEGABIT = { bytesPerMs: 125, delayMs: 20 };

async function people(names, arrange) {
  const { network, devices } = await society(1, { names, arrange });
  await network.flow();
  const deposits = new Deposits(network.relays);
  /** The app is open for a minute. */
  async function visit(device) {
    await network.connect(device);
    await network.pass(MINUTE);
    await network.disconnect(device);
  }
  onTestFinished(() => Promise.all(devices.map((each) => network.disconnect(each))));
  return {
    ...Object.fromEntries(devices.map((each) => [each.name, each])),
    network,
    relay: network.relays[0],
    deposits,
    visit,
  };
}

const lastMark = async (device, chat) => (await marksOf(device, chat)).at(-1);

describe('a member who misses a group’s first roster still gets the group', () => {
  async function found({ A, B, network }) {
    const group = await createGroup(A.core, A.party, 'Team', [B]);
    await A.post(group, text('welcome'));
    await network.pass(MINUTE);
    return group;
  }

  test('after restoring an older backup', async () => {
    const world = await people('AB');
    const { B, network } = world;
    const backup = await B.backUp();
    const group = await found(world);
    await network.disconnect(B);
    const restored = await Device.restored(B, [backup]);
    await world.visit(restored);
    expect(await restored.words(group)).toEqual(['welcome']);
  });

  test('after it has expired on the relay', async () => {
    const world = await people('AB');
    await world.network.disconnect(world.B);
    const group = await found(world);
    world.network.timeline.skip(31 * DAY);
    await world.network.pass(MINUTE);
    await world.visit(world.B);
    expect(await world.B.words(group)).toEqual(['welcome']);
  });

  test('after accepting its admin, who was still a request', async () => {
    const world = await people('AB');
    const { A, B, network } = world;
    await setRelation(B.core, B.id, A.id, 'request');
    const group = await found(world);
    expect(await B.core.store.count('entries')).toBe(0);
    await setRelation(B.core, B.id, A.id, 'accepted');
    await network.pass(1000);
    expect(await B.words(group)).toEqual(['welcome']);
  });
});

test.each(['sender', 'receiver'])(
  'over a %s’s slow link, a file goes once and a text overtakes it',
  async (slow) => {
    const { A, B, network } = await people('AB');
    Object.assign(network.linkOf(slow === 'sender' ? A : B), MEGABIT);
    const [size, before] = [5_000_000, network.linkOf(A).uploaded];
    const large = await A.post(B, file('large.bin', Buffer.alloc(size, 'x')));
    await network.pass(5000);
    const behind = await A.post(B, text('behind it'));
    await network.pass(2000);
    expect([await holdsWhole(B, large), await holdsWhole(B, behind)]).toEqual([false, true]);
    expect((await marksOf(A, B)).map(({ stage }) => stage)[0]).toBe(slow === 'sender' ? 'waiting' : 'sent');
    await network.pass(HOUR / 6);
    expect((await marksOf(A, B)).map(({ stage }) => stage)).toEqual(['delivered', 'delivered']);
    expect(network.linkOf(A).uploaded - before).toBeLessThan(1.02 * size);
  },
);

test('a file for a group goes once to each relay, and is taken off it when all have it', async () => {
  const { A, B, C, D, network } = await people('ABCD', ({ relays }, devices) =>
    devices.forEach((each, index) => (each.relay = relays[index % 2])),
  );
  const group = await createGroup(A.core, A.party, 'Team', [B, C, D]);
  await network.pass(MINUTE);
  const [size, before] = [2_000_000, network.linkOf(A).uploaded];
  const id = await A.post(group, file('plan.bin', Buffer.alloc(size, 'x')));
  await network.pass(MINUTE);
  for (const member of [B, C, D]) expect(await holdsWhole(member, id)).toBe(true);
  expect(Math.round((network.linkOf(A).uploaded - before) / size)).toBe(2);
  expect(network.relays.map(({ parts }) => parts.size)).toEqual([0, 0]);
});

test.each([
  ['leaves', ({ B }, group) => changeGroup(B.core, B.route(group), { remove: B.id })],
  ['is removed', ({ A, B }, group) => changeGroup(A.core, A.route(group), { remove: B.id })],
])('a file arrives although its author %s while it is on its way', async (_, part) => {
  const world = await people('ABC');
  const { A, B, C, network } = world;
  const group = await createGroup(A.core, A.party, 'Team', [B, C]);
  await network.pass(MINUTE);
  await network.disconnect(C);
  Object.assign(network.linkOf(B), MEGABIT);
  const id = await B.post(group, file('parting.bin', Buffer.alloc(1_000_000, 'x')));
  await B.post(group, text('behind it'));
  await network.pass(2000);
  expect([await holdsWhole(A, id), await A.words(group)]).toEqual([false, ['behind it']]);
  await part(world, group);
  await network.pass(MINUTE);
  await world.visit(C);
  expect([await holdsWhole(A, id), await holdsWhole(C, id)]).toEqual([true, true]);
});

test('a file goes in chunks if the relay keeps losing its parts', async () => {
  const { A, B, network, relay } = await people('AB');
  relay.on_get = () => [{ t: 'part' }];
  const [size, before] = [1_000_000, network.linkOf(A).uploaded];
  const id = await A.post(B, file('large.bin', Buffer.alloc(size, 'x')));
  await network.pass(MINUTE);
  expect(await holdsWhole(B, id)).toBe(true);
  expect(Math.round((network.linkOf(A).uploaded - before) / size)).toBe(3);
});

test('a tab whose timers run once a minute stays connected', async () => {
  const { A, network } = await people('AB');
  const process = Object.assign(network.processOf(A), { throttleMs: MINUTE });
  const states = new Set();
  await network.pass(HOUR, () => void states.add(process.status.state));
  expect([...states]).toEqual(['connected']);
});

test.each([
  ['in parts', ['track', 'parcels']],
  ['in chunks, as through the first release’s relay', []],
])('an upload %s that was interrupted and finished goes again whole after a wipe', async (_, abilities) => {
  const { A, B, network, relay, visit } = await people(
    'AB',
    ({ relays }) => (relays[0].abilities = abilities),
  );
  await network.disconnect(B);
  Object.assign(network.linkOf(A), MEGABIT);
  const id = await A.post(B, file('large.bin', Buffer.alloc(2_000_000, 'x')));
  await network.pass(8000);
  expect(await lastMark(A, B)).toMatchObject({ stage: 'waiting' });
  await visit(A);
  expect(await lastMark(A, B)).toMatchObject({ stage: 'sent' });
  relay.wipe();
  await visit(A);
  await visit(B);
  expect(await holdsWhole(B, id)).toBe(true);
});

test('mail that has expired goes again at the sender’s next visit, though the two are never online together', async () => {
  const { A, B, network, visit } = await people('AB');
  await network.disconnect(B);
  await A.post(B, text('late'));
  await visit(A);
  network.timeline.skip(31 * DAY);
  await visit(A);
  await visit(B);
  expect(await B.words(A)).toEqual(['late']);
});

test.each(['ABC', 'ABCD'])(
  'among %s, a receipt that reached one member does not hide their next text',
  async (names) => {
    const { A, B, C, D, network, relay } = await people(names);
    const group = await createGroup(A.core, A.party, 'Team', [B, C, D].filter(Boolean));
    await A.post(group, text('first'));
    await network.pass(MINUTE);
    const { on_send } = relay;
    relay.on_send = (client, head, bytes) =>
      client.user === C.id && head.to !== A.id ? [] : on_send.call(relay, client, head, bytes);
    await markRead(C.core, C.route(group), Infinity);
    await network.flow();
    await network.disconnect(C);
    await A.post(group, text('second'));
    await network.flow();
    expect(await B.words(group)).toEqual(['first', 'second']);
  },
);

test.each([
  ['stays away', () => undefined],
  ['was removed', (A, C, group) => changeGroup(A.core, A.route(group), { remove: C.id })],
])('asks do not pile up for a member who %s', async (_, change) => {
  const { A, B, C, network, relay, visit } = await people('ABC');
  const group = await createGroup(A.core, A.party, 'Team', [B, C]);
  await network.pass(MINUTE);
  await network.disconnect(C);
  await A.post(group, text('unread'));
  await change(A, C, group);
  await network.pass(MINUTE);
  await network.disconnect(B);
  const waiting = relay.mailbox(C.id).length;
  for (let count = 0; count < 20; count++) {
    await visit(count % 2 ? A : B);
    network.timeline.skip(DAY);
  }
  expect(relay.mailbox(C.id)).toHaveLength(waiting);
});

test('while the receiver’s relay is down the mark says so, and the message arrives when it is back', async () => {
  const { A, B, network } = await people('AB', ({ relays }, [, second]) => (second.relay = relays[1]));
  Object.assign(B.relay, { isDown: true }).hangUp();
  await A.post(B, text('patient'));
  await network.pass(MINUTE);
  expect(await lastMark(A, B)).toMatchObject({
    stage: 'waiting',
    trouble: 'The relay at two.example cannot be reached.',
  });
  B.relay.isDown = false;
  await network.pass(5 * MINUTE);
  expect(await lastMark(A, B)).toMatchObject({ stage: 'delivered', trouble: undefined });
});

test('someone whose own relay is on their own computer hears from a contact who cannot dial it', async () => {
  const { A, B, network } = await people('AB', ({ relays }, [, second]) => {
    second.relay = Object.assign(relays[1], { url: 'http://localhost:7420/' });
  });
  await A.post(B, text('there'));
  await B.post(A, text('back'));
  await network.pass(MINUTE);
  expect([(await lastMark(A, B)).stage, (await lastMark(B, A)).stage]).toEqual(['delivered', 'delivered']);
});

test('a contact who was made after a backup comes back when they next connect', async () => {
  const { A, network, relay, visit } = await people('A');
  const backup = await A.backUp();
  const B = await Device.create('B', keyNamed('B'));
  const invite = await makeInvite(A.core, A.id, { url: relay.url });
  await acceptInvite(B.core, B.id, invite, await ownCard(A.core, A.id), undefined);
  await B.post(A, text('we have met'));
  await visit(B);
  await network.disconnect(A);

  const restored = await Device.restored(A, [backup]);
  await network.connect(restored);
  await visit(B);
  await network.disconnect(restored);
  expect((await restored.core.directory.row(A.id)).contacts).toEqual({ [B.id]: 'accepted' });
  expect(await restored.words(B)).toEqual(['we have met']);
});

test('a refused envelope is offered again only after the wait that the relay names, and the mark has its words', async () => {
  const { A, B, network, relay } = await people('AB');
  const attempts = [];
  relay.on_send = () => (attempts.push(Date.now()), [{ ...refusal('mailbox-full'), retryMs: 50_000 }]);
  await A.post(B, text('refused'));
  await network.pass(3 * MINUTE);
  const waits = attempts.slice(1).map((time, index) => time - attempts[index]);
  expect(waits.length).toBeGreaterThan(1);
  expect(Math.min(...waits)).toBeGreaterThanOrEqual(50_000);
  expect((await lastMark(A, B)).trouble).toBe(refusal('mailbox-full').message);
});

test('in a large group, a lost text goes again without the two comparing every chain', async () => {
  const { A, B, network, relay, deposits, ...others } = await people('ABCDUVWXY');
  const group = await createGroup(A.core, A.party, 'Team', [
    B,
    ...[...'CDUVWXY'].map((name) => others[name]),
  ]);
  await network.pass(MINUTE);
  const start = deposits.log.length;
  relay.fate = () => (deposits.log.at(-1).to === B.id ? ((relay.fate = () => [0]), []) : [0]);
  await A.post(group, text('lost once'));
  await network.pass(MINUTE);
  expect(await B.words(group)).toEqual(['lost once']);
  const flags = deposits.log
    .slice(start)
    .flatMap(({ header }) => ['ask', 'want', 'nudge', 'nudged'].filter((flag) => header[flag]));
  expect(flags).toEqual(['nudge', 'nudged']);
});

test('what a full mailbox held up goes as soon as its owner collects', async () => {
  const { A, B, network, relay } = await people('AB');
  await network.disconnect(B);
  relay.mailboxLimit = 1;
  for (const words of ['fits', 'waits']) {
    await A.post(B, text(words));
    await network.pass(HOUR / 2);
  }
  await network.connect(B);
  await network.flow();
  expect(await B.words(A)).toEqual(['fits', 'waits']);
});

test('a revocation with no new key reaches someone who is away, through a wipe and an expiry, and then stops', async () => {
  const { A, B, network, relay, visit, deposits } = await people('AB');
  await network.disconnect(B);
  await changeKey(A.core, A.party, { revoke: A.id });
  await visit(A);
  relay.wipe();
  await visit(A);
  network.timeline.skip(31 * DAY);
  await visit(A);
  await visit(B);
  expect((await B.core.directory.row(A.id)).keyRecords).toHaveLength(1);
  for (let count = 0; count < 2; count++) {
    await visit(A);
    network.timeline.skip(31 * DAY);
  }
  expect(deposits.log.filter(({ header }) => header.revocation)).toHaveLength(3);
});
