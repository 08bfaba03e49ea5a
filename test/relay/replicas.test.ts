import { expect, onTestFinished, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/relay/Mailboxes.ts';
import { NatsMailboxes } from '../../src/relay/NatsMailboxes.ts';
import { startCluster } from '../support/nats.ts';
import { lacks, scratch } from '../support/tools.ts';

const { folder } = scratch();
const eventually = (read) => expect.poll(read, { timeout: 90_000, interval: 100 });

test.skipIf(lacks('nats-server'))(
  'replicas are identical after a node is killed and restarted with a full mailbox',
  { timeout: 180_000 },
  async () => {
    const cluster = await startCluster(folder);
    onTestFinished(cluster.stop);
    await cluster.elected();
    const mailboxes = await NatsMailboxes.open(cluster.urls, { ...DEFAULT_LIMITS, mailbox: 3 });
    onTestFinished(() => mailboxes.close());
    const put = (to) => mailboxes.put(to, Buffer.from('sealed'));
    const states = async () => new Set((await cluster.replicas()).map((state) => JSON.stringify(state)));
    for (let count = 0; count < 3; count++) await put('full');
    expect([await put('full'), await put('full')]).toEqual(['mailbox-full', 'mailbox-full']);
    await put('other');
    await eventually(states).toHaveLength(1);

    const node = ((await cluster.leader()) + 1) % 3;
    await cluster.kill(node);
    cluster.start(node);
    await eventually(() => put(crypto.randomUUID())).toEqual(expect.any(Number));
    await eventually(states).toHaveLength(1);
    await eventually(() => mailboxes.read('full', 0, { count: 9, bytes: 999 })).toHaveLength(3);
  },
);
