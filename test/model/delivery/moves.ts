import { changeGroup } from '../../../src/core/groups/changeGroup.ts';
import { updateRelaySecrets } from '../../../src/core/identity/relaySecrets.ts';
import { markRead } from '../../../src/core/writing/receipts.ts';
import { file, text } from '../../support/world.ts';
import { Device } from '../honest/Device.ts';

const HOUR = 3_600_000;

/** Each is given the world and one device, and does something there, or returns `false`. */
const MOVES = {
  write: async (world, me) => me.post(await chatFor(world, me), text(`words ${world.log.length}`)),
  async sendFile(world, me) {
    const to = await chatFor(world, me);
    await me.post(to, file('a.bin', world.random.bytes(world.random.pick([900, 120_000, 600_000]))));
    if (world.random.below(2)) await me.post(to, text(`behind the file ${world.log.length}`));
  },
  async read(world, me) {
    const to = await chatFor(world, me);
    for (const { verified } of await me.items(to))
      if (verified.content.kind !== 'absent') world.shown.add(`${me.id} ${verified.id}`);
    await markRead(me.core, me.route(to), Infinity);
  },
  async add({ devices: [admin], group, late }) {
    return (
      late.length > 0 &&
      (await admin.group(group)).has(admin.id) &&
      changeGroup(admin.core, admin.route(group), { add: [late.pop()] })
    );
  },
  offline: ({ network }, me) => network.isOnline(me) && network.disconnect(me),
  online: (world, me) => !world.network.isOnline(me) && comeOnline(world, me),
  crash({ network, random }, me) {
    return network.isOnline(me) && (network.processOf(me).stepsLeft = random.below(25));
  },
  hide: ({ network }, me) => network.isOnline(me) && (network.processOf(me).throttleMs = 60_000),
  cut: ({ network }, me) => network.linkOf(me).cut(),
  slow: ({ network, random }, me) =>
    Object.assign(network.linkOf(me), {
      bytesPerMs: random.pick([30, 125]),
      delayMs: random.pick([20, 400]),
    }),
  unreliable({ network, random }) {
    const fates = [[0], [0], [], [0, 0], [0, 9000], [3000]];
    random.pick(network.relays).fate = () => random.pick(fates);
  },
  fill({ network, random }) {
    Object.assign(random.pick(network.relays), {
      mailboxLimit: random.below(4),
      parcelLimit: random.below(8),
    });
  },
  outage({ network, random }) {
    const relay = random.pick(network.relays);
    relay.isDown = !relay.isDown;
    relay.hangUp();
  },
  wipe: ({ network, random }) => random.pick(network.relays).wipe(),
  async expire({ network }) {
    await network.flow();
    network.timeline.skip(network.relays[0].keepsMs + HOUR);
  },
  backUp: async ({ backups }, me) => backups.get(me.id).push(await me.backUp()),
  /** The admin keeps her browser, since what branching rosters do is the honest model's matter. */
  async restore(world, me) {
    const { devices, network, backups, random, lost } = world;
    if (me.id === devices[0].id || world.linking?.has(me.id)) return false;
    await network.disconnect(me);
    lost.push(me);
    network.timeline.skip(1);
    const next = (devices[devices.indexOf(me)] = await Device.restored(me, [
      random.pick(backups.get(me.id)),
    ]));
    await updateRelaySecrets(next.core, me.id, () => ({ relay: { url: me.relay.url } }));
    return comeOnline(world, next);
  },
  async link(world, me) {
    const { devices, network, linking } = world;
    if (devices.length > 5 || !network.isOnline(me)) return false;
    linking.add(me.id);
    devices.push(await me.linked());
    await comeOnline(world, devices.at(-1));
  },
  async unlink({ devices, network, random, lost }, me) {
    const other = random.pick(devices.slice(1).filter((each) => each !== me && each.id === me.id));
    if (!other || !(await me.unlink(other))) return false;
    await network.disconnect(other);
    lost.push(...devices.splice(devices.indexOf(other), 1));
  },
  /** Whoever moves has to reach the relay that they leave once more, or their contacts would have no way to find them. */
  async move(world, me) {
    const { network } = world;
    if (!network.isOnline(me) || world.linking?.has(me.id) || !world.movers.delete(me.id)) return false;
    me.relay = network.relays.find((each) => each !== me.relay);
    return updateRelaySecrets(me.core, me.id, () => ({ relay: { url: me.relay.url } }));
  },
};

const WEIGHTS = {
  ...{ write: 10, sendFile: 4, read: 6, add: 2, offline: 3, online: 5, crash: 3, hide: 1, cut: 1, slow: 2 },
  ...{ unreliable: 1, fill: 1, outage: 1, wipe: 1, expire: 1, backUp: 1, restore: 1, move: 1 },
};
const bagOf = (weights) => Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(name));
const BAGS = { plain: bagOf(WEIGHTS), linking: bagOf({ ...WEIGHTS, link: 7, unlink: 3 }) };

export async function makeMove(world) {
  for (;;) {
    const [name, me] = [
      world.random.pick(BAGS[world.linking ? 'linking' : 'plain']),
      world.random.pick(world.devices),
    ];
    if (
      ['write', 'sendFile', 'read', 'unlink'].includes(name) &&
      world.linking?.has(me.id) &&
      !(await me.knows(world.devices))
    )
      continue;
    world.log.push(`${me.name} ${name}`);
    if ((await MOVES[name](world, me)) !== false) return;
    world.log.pop();
  }
}

/** Where people are `apart`, no two are ever online together. */
export async function comeOnline({ network, devices, apart }, me) {
  for (const other of apart ? devices : []) await network.disconnect(other);
  await network.connect(me);
}

export async function endFaults({ network, devices }) {
  for (const relay of network.relays)
    Object.assign(relay, { fate: () => [0], mailboxLimit: Infinity, parcelLimit: Infinity, isDown: false });
  for (const device of devices.filter(network.isOnline)) network.processOf(device).stepsLeft = Infinity;
}

async function chatFor({ group, devices, random }, me) {
  const inGroup = random.below(3) > 0 && (await me.group(group)).has(me.id);
  return inGroup ? group : random.pick(devices.filter(({ id }) => id !== me.id));
}
