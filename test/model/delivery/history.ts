import { expect } from 'vitest';
import { createGroup } from '../../../src/core/groups/createGroup.ts';
import { auditAll } from '../../../src/core/reading/audit.ts';
import { text } from '../../support/world.ts';
import { chance } from '../honest/chance.ts';
import { society } from '../honest/society.ts';
import { debtsOf, expectTrueMarks } from './checks.ts';
import { Deposits } from './Deposits.ts';
import { comeOnline, endFaults, makeMove } from './moves.ts';

const MOVES = 24;
const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const MAX_ROUNDS = 24;

/** Two to four people, who may share their group with six who never come, on one relay or two. */
async function worldOf(seed) {
  const random = chance(`delivery ${seed}`);
  const present = 2 + random.below(3);
  const names = 'ABCD'.slice(0, present) + (random.below(6) ? '' : 'UVWXYZ');
  const { network, devices: everyone } = await society(seed, {
    names,
    arrange({ relays }, people) {
      const spread = random.below(2);
      for (const each of people) each.relay = relays[spread && random.below(2)];
      if (!random.below(5)) random.pick(relays).abilities = [];
    },
  });
  const devices = everyone.slice(0, present);
  const world = {
    ...{ random, network, devices, lost: [], log: [], shown: new Set(), backups: new Map() },
    deposits: new Deposits(network.relays),
    apart: !random.below(3),
    late: present > 2 ? [devices.at(-1).party] : [],
    // In every fifth, people link further devices, if the relays can serve those.
    linking:
      seed % 5 === 0 && network.relays.every(({ abilities }) => abilities.length > 0) ? new Set() : undefined,
    movers: new Set([random.pick(devices).id]),
  };
  for (const absent of everyone.slice(present)) await network.disconnect(absent);
  for (const device of devices) world.backups.set(device.id, [await device.backUp()]);
  if (random.below(2)) await network.flow();
  const [admin, ...others] = everyone;
  world.group = await createGroup(
    admin.core,
    admin.party,
    'Team',
    others.filter(({ id }) => id !== world.late[0]?.id),
  );
  await comeOnline(world, admin);
  return world;
}

/** Everyone is there for a while: all at once, or one after another. Then a longer time passes than the last. */
async function visit(world, round) {
  const { network, devices, apart } = world;
  for (const device of devices) {
    if (apart || !network.isOnline(device)) await comeOnline(world, device);
    for (const wait of apart || device === devices.at(-1) ? [0, 2000, 10_000, MINUTE] : []) {
      network.timeline.skip(wait);
      await network.flow();
    }
  }
  if (apart) await network.disconnect(devices.at(-1));
  network.timeline.skip(Math.min(5 * DAY, MINUTE * 3 ** round));
}

async function expectAllArrives(world) {
  let round = 0;
  while (round < MAX_ROUNDS && (round < 2 || (await debtsOf(world)).length > 0)) await visit(world, round++);
  expect(await debtsOf(world)).toEqual([]);
}

/** Nothing more goes to those who are there, and next to nothing to those who are not. */
async function expectSilence(world) {
  const { deposits, devices, network } = world;
  const since = (start, present) =>
    deposits.log.slice(start).filter(({ to }) => devices.some(({ id }) => id === to) === present);
  for (let round = 0, calm = 0; calm < 2; round++) {
    const start = deposits.log.length;
    await visit(world, 4 + round);
    calm = since(start, true).length === 0 ? calm + 1 : 0;
    expect(round, 'rounds until the traffic dies down').toBeLessThan(MAX_ROUNDS);
  }
  const start = deposits.log.length;
  for (let count = 0; count < 3; count++) await visit(world, 0);
  expect(since(start, true).map(({ header }) => header)).toEqual([]);
  const asks = since(start, false).filter(({ header }) => header.ask ?? header.nudge);
  const channels = new Set(asks.map(({ sender, mailbox, header }) => `${sender} ${mailbox} ${header.chat}`));
  expect(asks).toHaveLength(channels.size);
  network.timeline.skip(HOUR);
}

/** Runs one history, and gives all that was deposited in it. */
export async function runHistory(seed) {
  const world = await worldOf(seed);
  const { network, random, group, log } = world;
  try {
    for (let count = 0; count < MOVES; count++) {
      await makeMove(world);
      await network.pass(random.pick([0, 30, 700, 5000, 40_000]));
      if (!random.below(3)) await expectTrueMarks(world, random.pick(world.devices));
    }
    await endFaults(world);
    await expectAllArrives(world);
    const { devices } = world;
    const members = devices.filter(({ id }) => id !== world.late[0]?.id);
    for (const member of members) await member.post(group, text(`last from ${member.name}`));
    await expectAllArrives(world);
    await expectSilence(world);
    for (const device of devices) {
      await expectTrueMarks(world, device);
      expect((await auditAll(device.core)).faults, device.name).toEqual([]);
    }
    return world.deposits.log;
  } catch (error) {
    const nameOf = (id) => world.devices.find((each) => each.id === id)?.name ?? '?';
    const packets = world.deposits.log
      .filter(({ to }) => nameOf(to) !== '?')
      .slice(-Number(process.env.PACKETS ?? 15))
      .map(({ time, from, to, header, ids }) => {
        const said = Object.keys(header)
          .slice(6)
          .filter((field) => !['reach', 'entries'].includes(field));
        return `${new Date(time).toISOString().slice(5, 23)} ${nameOf(from)}→${nameOf(to)} ${header.chat === group ? 'group' : 'direct'} [${ids.map((id) => id.slice(0, 3))}] ${said}`;
      });
    const relays = world.devices.map(({ name, relay }) => `${name} at ${relay.url} ${relay.abilities}`);
    const stores = await Promise.all(world.devices.map((each) => each.describe(group)));
    console.error(
      [
        `Seed ${seed}${world.apart ? ', apart' : ''}: ${log.join(', ')}`,
        ...relays,
        ...stores,
        ...packets,
      ].join('\n'),
    );
    throw error;
  } finally {
    for (const device of world.devices) await network.disconnect(device);
  }
}
