import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { onPath } from '../../scripts/tools.js';
import { MAIL } from '../../src/relay/nats/Streams.ts';

const ALL = [0, 1, 2];

/** Ports below those that the system hands out, so that no other connection takes one before its server does. */
export async function freePorts(count) {
  const ports = [];
  while (ports.length < count) {
    const port = 20_000 + Math.floor(Math.random() * 12_000);
    const server = createServer().listen(port, '127.0.0.1');
    if (
      await once(server, 'listening').then(
        () => !ports.includes(port),
        () => false,
      )
    )
      ports.push(port);
    await new Promise((resolve) => server.close(resolve));
  }
  return ports;
}

/** Three real servers on loopback. */
export async function startCluster(folder) {
  const ports = await freePorts(9);
  const routes = ports.slice(3, 6).map((port) => `nats://127.0.0.1:${port}`);
  const folderOf = (index) => join(folder, `node${index}`);
  function run(index) {
    const own = `-a 127.0.0.1 -p ${ports[index]} -n node${index} -m ${ports[6 + index]} -js`.split(' ');
    const cluster = ['--cluster_name', 'test', '--cluster', routes[index], '--routes', routes.join()];
    return spawn(onPath('nats-server'), [...own, '-sd', folderOf(index), ...cluster], { stdio: 'ignore' });
  }
  const nodes = ALL.map(run);
  const urls = ports.slice(0, 3).map((port) => `nats://127.0.0.1:${port}`);
  const reach = () =>
    connect({ servers: urls, waitOnFirstConnect: true, reconnectTimeWait: 100, maxReconnectAttempts: 200 });
  for (const servers of urls)
    await (
      await connect({ servers, waitOnFirstConnect: true, reconnectTimeWait: 100, maxReconnectAttempts: 200 })
    ).close();

  async function manage(work) {
    const connection = await reach();
    try {
      return await work(await jetstreamManager(connection));
    } finally {
      await connection.close();
    }
  }

  const kill = (index) => nodes[index].kill('SIGKILL') && once(nodes[index], 'exit');
  const stop = () => Promise.all(ALL.map(kill));
  const start = (index) => void (nodes[index] = run(index));
  const info = () => manage(({ streams }) => streams.info(MAIL));
  const leaderIn = ({ cluster }) => Number(cluster.leader.slice(4));

  /** What one node says of its own copy of the mail. */
  async function replica(index) {
    const url = `http://127.0.0.1:${ports[6 + index]}/jsz?streams=true&accounts=true`;
    const [{ stream_detail: streams }] = (await (await fetch(url)).json()).account_details;
    const { messages, bytes, last_seq: last } = streams.find(({ name }) => name === MAIL).state;
    return { messages, bytes, last };
  }

  return {
    urls,
    manage,
    info,
    kill,
    start,
    stop,
    /** Until then, a request gets no answer at all. */
    async elected() {
      const connection = await reach();
      const ask = () => jetstreamManager(connection, { timeout: 250 }).catch(() => sleep(100));
      for (let attempt = 0; attempt < 150 && !(await ask()); attempt++);
      await connection.close();
    },
    leader: async () => leaderIn(await info()),
    /** All three nodes are up, and none is behind. */
    isWhole: async () =>
      (await info()).cluster.replicas.filter((each) => each.current && !each.offline).length === 2,
    replicas: () => Promise.all(ALL.map(replica)),
    async killLeader() {
      const stream = await info();
      await kill(leaderIn(stream));
      return stream.config.num_replicas;
    },
    async wipe() {
      await stop();
      rmSync(folder, { recursive: true });
      ALL.forEach(start);
    },
  };
}
