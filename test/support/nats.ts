import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { onPath } from '../../scripts/tools.js';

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
  const ports = await freePorts(6);
  const routes = ports.slice(3).map((port) => `nats://127.0.0.1:${port}`);
  const nodes = routes.map((route, index) => {
    const own = [
      '-a',
      '127.0.0.1',
      '-p',
      String(ports[index]),
      '-n',
      `node${index}`,
      '-js',
      '-sd',
      join(folder, `node${index}`),
    ];
    return spawn(
      onPath('nats-server'),
      [...own, '--cluster_name', 'test', '--cluster', route, '--routes', routes.join()],
      { stdio: 'ignore' },
    );
  });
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

  return {
    urls,
    manage,
    async killLeader() {
      const { cluster, config } = await manage(({ streams }) => streams.info('COUNTERSIGN1_ENVELOPES'));
      nodes[Number(cluster.leader.slice(4))].kill('SIGKILL');
      return config.num_replicas;
    },
    stop: () => Promise.all(nodes.filter((node) => node.kill('SIGKILL')).map((node) => once(node, 'exit'))),
  };
}
