import './honest/shortcuts.ts';
import { expect, test } from 'vitest';
import { createGroup } from '../../src/core/groups/createGroup.ts';
import { auditAll } from '../../src/core/reading/audit.ts';
import { chance } from './honest/chance.ts';
import {
  expectConverged,
  expectExportsIntact,
  expectKept,
  expectSiblingsAlike,
  expectUnion,
  holdingsOf,
} from './honest/checks.ts';
import { backUp, everyDevice, makeMove } from './honest/moves.ts';
import { seedsOf } from './honest/seeds.ts';
import { society } from './honest/society.ts';
import { THOROUGH } from '../support/tools.ts';

const SEEDS = seedsOf(2, [
  10,
  523,
  562,
  752,
  886,
  956,
  1306,
  ...(THOROUGH ? [1374, 1563, 1638, 1683, 1809, 1842, 1928] : []),
]);
const MOVES = 20;

test.each(SEEDS)('honest history %i converges, exports intact and loses nothing', async (seed) => {
  const { network, devices } = await society(seed);
  const random = chance(seed);
  const [founder, ...others] = devices;
  const group = await createGroup(founder.core, founder.party, 'Team', others.slice(0, 1 + random.below(2)));
  const admitted = new Map();
  const history = {
    ...{ network, devices, random, group, log: [], backups: new Map(), retired: [], retire },
    // In every fifth, people link further devices.
    ...{ siblings: [], linking: seed % 5 === 0 ? new Set() : undefined },
  };

  async function expectNothingLost(device) {
    const holdings = await holdingsOf(device);
    expectKept(admitted.get(device) ?? [], holdings, device.name);
    admitted.set(device, holdings);
    return holdings;
  }

  async function retire(device) {
    history.retired.push({
      id: device.id,
      holdings: await expectNothingLost(device),
      file: await device.backUp(),
    });
  }

  try {
    await network.flow();
    for (const device of devices) await backUp(history, device);
    for (let count = 0; count < MOVES; count++) {
      network.timeline.skip(1000);
      await makeMove(history);
      // Mail goes everywhere, part of the way, or nowhere, so that messages cross.
      const pace = random.below(5);
      if (pace < 2) await network.flow();
      else if (pace < 4)
        for (const device of random.shuffled(everyDevice(history)))
          await network.turn(device, 1 + random.below(3));
      history.log.push(['flow', 'flow', 'trickle', 'trickle', 'wait'][pace]);
      await expectNothingLost(random.pick(devices));
    }
    await expectExportsIntact(history, random.pick(devices), group, 1);

    for (const device of everyDevice(history)) if (!network.isOnline(device)) await network.connect(device);
    await network.settle();
    await expectConverged(history);
    await expectSiblingsAlike(history);
    for (const device of everyDevice(history)) {
      await expectNothingLost(device);
      expect((await auditAll(device.core)).faults, device.name).toEqual([]);
      await expectExportsIntact(history, device, group, 1);
    }
    const one = random.below(4);
    await expectExportsIntact(history, devices[one], devices[one ^ 1], 1);
    if (seed % 25 === 10) await expectExportsIntact(history, devices[one], group);
    await expectExportsIntact(history, await expectUnion(history, devices[one]), group, 1);
  } catch (error) {
    const stores = await Promise.all(everyDevice(history).map((each) => each.describe(group)));
    console.error([`Seed ${seed}: ${history.log.join(', ')}`, ...stores].join('\n'));
    throw error;
  } finally {
    for (const device of everyDevice(history)) await network.disconnect(device);
  }
});
