import { expect, onTestFinished, test } from 'vitest';
import { freePorts, startCluster } from '../support/nats.ts';
import { relayProcess } from '../support/relay.ts';
import { lacks, scratch } from '../support/tools.ts';
import { startLoad } from './load.ts';

const KILLS = Number(process.env.KILLS ?? 1);
const ROOMY = ['--max-rate', '100000', '--max-mailbox', '1000000', '--max-storage-mb', '100000'];
const options = { timeout: 120_000 + KILLS * 60_000 };
const { path } = scratch();
const eventually = (read) => expect.poll(read, { timeout: 90_000, interval: 20 });

/** Lets each kill strike in the midst of writing, at another point of it. */
async function expectNothingLost(url, kill) {
  const load = startLoad(url);
  const progress = () => eventually(load.stored).toBeGreaterThan(load.stored() + 100 + Math.random() * 200);
  for (let count = 0; count < KILLS; count++) {
    await progress();
    await kill(count, progress);
  }
  await progress();
  load.finish();
  // Each kill adds to what there is to collect.
  await expect.poll(load.awaited, { timeout: 90_000 + KILLS * 5000, interval: 200 }).toEqual([]);
  expect([...load.gone]).toEqual([]);
  expect(load.stores.size).toBe(1);
  if (process.env.KILLS) console.log(`${KILLS} kills, ${load.stored()} acknowledged, none lost`);
}

async function killRelay(...flags) {
  const [port] = await freePorts(1);
  const start = () => relayProcess('--port', String(port), ...ROOMY, ...flags);
  let relay = await start();
  await expectNothingLost(relay.url, async () => {
    await relay.kill();
    relay = await start();
  });
}

async function newCluster(name) {
  const cluster = await startCluster(path(name));
  onTestFinished(cluster.stop);
  return cluster;
}

const onNats = test.skipIf(lacks('nats-server'));

test('a relay on SQLite that is killed under load loses nothing that it acknowledged', options, () =>
  killRelay('--data', path('data')),
);

onNats('a relay on NATS that is killed under load loses nothing that it acknowledged', options, async () =>
  killRelay('--nats', (await newCluster('steady')).urls.join()),
);

onNats(
  'a NATS node that is killed under load, leader or not, loses nothing that was acknowledged',
  options,
  async () => {
    const cluster = await newCluster('killed');
    const relay = await relayProcess('--port', '0', ...ROOMY, '--nats', cluster.urls.join());
    await expectNothingLost(relay.url, async (count, progress) => {
      const node = ((await cluster.leader()) + (count % 2)) % 3;
      await cluster.kill(node);
      await progress();
      cluster.start(node);
      await eventually(cluster.isWhole).toBe(true);
    });
  },
);
