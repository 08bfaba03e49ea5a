import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { viewOf } from '../../src/core/reading/groups.ts';
import { readBefore } from '../../src/core/reading/timeline.ts';
import { watchChanges } from '../../src/server/app/changes.ts';
import { Transfers } from '../../src/server/app/Transfers.ts';
import { signedOrder } from '../../src/ui/session/chat/signedOrder.ts';
import { connect, device, eventually } from '../support/devices.ts';
import { openSocket, relayHere } from '../support/relay.ts';
import { tcpProxy } from '../support/tcpProxy.ts';
import { scratch } from '../support/tools.ts';
import { file } from '../support/world.ts';

const { path } = scratch();
const SIZE = 700_000;

test('a text that crosses a slow upload is shown in one order on both sides, and both see the file’s progress', async () => {
  const relay = await relayHere(path('relay'));
  const line = await tcpProxy(Number(new URL(relay.url).port));
  const dial = (url) => openSocket(Object.assign(new URL(url), { port: line.port }));
  const [alice, bob] = await Promise.all(['alice', 'bob'].map((name) => device(name, relay, { dial })));
  await connect(alice, bob);
  const chat = alice.chatWith(bob);
  /** Every share of the file that a page would have shown. */
  function watch({ server, id }, read) {
    const [transfers, shares] = [new Transfers(server, id, chat), []];
    watchChanges(
      server,
      async (change) => transfers.changedBy(change) && shares.push((await read(transfers))?.done / SIZE),
    );
    return shares;
  }

  line.up.bitsPerSecond = line.down.bitsPerSecond = 6_000_000;
  const received = watch(bob, async (transfers) => (await transfers.downloads())[0]);
  const id = await alice.post(bob, file('plan.pdf', randomBytes(SIZE)));
  const sent = watch(alice, (transfers) => transfers.upload(id, SIZE));
  await bob.post(alice, 'Is it coming?');
  await eventually(() => bob.sees(alice)).toEqual(['Is it coming?', 'File: plan.pdf']);
  await eventually(() => alice.sees(bob)).toEqual(['File: plan.pdf', 'Is it coming?']);

  for (const { core, id } of [alice, bob]) {
    const { items, unshown } = await readBefore(core, await viewOf(core, chat, id));
    expect(signedOrder(items, unshown).items.map(({ verified }) => verified.statement.type)).toEqual([
      'file',
      'text',
    ]);
  }
  for (const shares of [sent, received]) expect(shares.some((share) => share > 0 && share < 1)).toBe(true);
});
