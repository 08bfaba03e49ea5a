import { expect } from 'vitest';
import { journeysOf, readStages } from '../../../src/core/reading/stages.ts';
import { findEntry, isBodiless } from '../../../src/core/stored/entries.ts';

/** For each of a device's own messages and each of its receivers, what the mark says. */
export async function marksOf(device, to) {
  const stages = await readStages(device.core, await device.view(to), device.id);
  return (await device.items(to))
    .filter(({ verified }) => verified?.statement.from.id === device.id && verified.content.kind !== 'absent')
    .flatMap((item) =>
      journeysOf(stages, item, item.verified.statement).map((journey) => ({ ...journey, ...item.verified })),
    );
}

export async function holdsWhole({ core }, id) {
  const row = await findEntry(core.store, id);
  return !!row && !isBodiless(row);
}

const chatsOf = ({ devices, group }, device) => [
  group,
  ...new Map(devices.flatMap((each) => (each.id === device.id ? [] : [[each.id, each]]))).values(),
];

/** "Sent" is said only of what a relay took whole, "delivered" of what was stored whole, and "read" of what was shown. */
export async function expectTrueMarks(world, device) {
  const { devices, lost, deposits, shown } = world;
  for (const chat of chatsOf(world, device)) {
    for (const { to, stage, id, content } of await marksOf(device, chat)) {
      const theirs = [...devices, ...lost].filter((each) => each.id === to);
      const holders = await Promise.all(theirs.map((each) => holdsWhole(each, id)));
      const truth = {
        waiting: true,
        sent: holders.includes(true) || deposits.has(to, id, content.media?.size),
        delivered: holders.includes(true),
        read: shown.has(`${to} ${id}`),
      };
      expect(truth[stage], `${device.name} says that ${id} is ${stage} for ${theirs[0]?.name}`).toBe(true);
    }
  }
}

/** What someone still lacks of what its author has, in words. */
export async function debtsOf(world) {
  const debts = [];
  for (const device of world.devices) {
    for (const chat of chatsOf(world, device)) {
      for (const { to, stage, id } of await marksOf(device, chat)) {
        for (const receiver of world.devices.filter((each) => [to, device.id].includes(each.id))) {
          const what = `${device.name}’s ${id.slice(0, 3)} for ${receiver.name}`;
          if (!(await holdsWhole(receiver, id))) debts.push(`${what} has not arrived, and is ${stage}`);
          else if (receiver.id === to && ['waiting', 'sent'].includes(stage))
            debts.push(`${what} has arrived, but is ${stage}`);
        }
      }
    }
    if ((await device.core.store.count('inbox')) > 0) debts.push(`Something still waits at ${device.name}`);
  }
  return debts;
}
