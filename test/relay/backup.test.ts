import { mkdirSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { relayHere } from '../support/relay.ts';
import { lacks, scratch } from '../support/tools.ts';
import { documented } from './documented.ts';
import { signedIn } from './wire.ts';

const { path, run } = scratch();

test.skipIf(lacks('sqlite3'))(
  'the manual’s commands back a relay up, and bring its mail back as a new store',
  async () => {
    mkdirSync(path('backups'));
    const start = () => relayHere(path('lib/countersign'));
    let relay = await start();
    async function follow(commands) {
      for (const line of commands.trim().split('\n')) {
        if (line.startsWith('systemctl stop')) await relay.stop();
        else if (line.startsWith('systemctl')) relay = await start();
        else run('sh', ['-c', line.replaceAll(' /var/', ' ./')]);
      }
    }
    const before = await signedIn(relay, 'alice');
    await before.send('bob', Buffer.from('backed up'));

    await follow(documented('sh', '## Back up'));
    const between = await signedIn(relay, 'alice');
    expect(between.welcome.store).toBe(before.welcome.store);
    await between.send('bob', Buffer.from('too late'));

    const [backup] = readdirSync(path('backups'));
    await follow(documented('sh', 'To restore').replace(/countersign-\d\S+/, backup));
    const after = await signedIn(relay, 'alice');
    expect(after.welcome.store).not.toBe(before.welcome.store);
    await after.send('bob', Buffer.from('restored'));
    const bob = await signedIn(relay, 'bob');
    const letters = [await bob.next(), await bob.next()];
    expect(letters.map(({ bytes }) => String(bytes))).toEqual(['backed up', 'restored']);
  },
);
