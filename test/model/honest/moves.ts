import { changeGroup } from '../../../src/core/groups/changeGroup.ts';
import { readOwnDisputes, standBy } from '../../../src/core/writing/disputes.ts';
import { changeKey } from '../../../src/core/writing/keyChanges.ts';
import { markRead } from '../../../src/core/writing/receipts.ts';
import { listDevices } from '../../../src/sync/own/devices.ts';
import { about, file, text } from '../../support/world.ts';
import { keyNamed } from './chance.ts';
import { Device } from './Device.ts';

/** Each is given the history so far and one device, and does what the app would offer there, or returns `false`. */
const MOVES = {
  async write(history, me) {
    const to = await chatFor(history, me);
    const words = `words ${history.log.length}`;
    return me.post(to, history.random.below(6) ? text(words, { approval: true }) : file('a.pdf', words));
  },
  edit: (history, me) =>
    respond(history, me, true, ({ verified }) =>
      about(verified.id, 'edit', { text: `edit ${history.log.length}` }),
    ),
  withdraw: (history, me) => respond(history, me, true, ({ verified }) => about(verified.id, 'withdraw')),
  answer: (history, me) =>
    respond(history, me, false, ({ thread }) =>
      about(thread.latest.id, 'answer', { answer: history.random.pick(['approved', 'declined']) }),
    ),
  read: async (history, me) => markRead(me.core, me.route(await chatFor(history, me)), Infinity),
  add: (history) =>
    administer(
      history,
      (others) => others.out.length > 0 && { add: [history.random.pick(others.out).party] },
    ),
  remove: (history) =>
    administer(history, (others) => others.in.length > 0 && { remove: history.random.pick(others.in).id }),
  rename: (history) => administer(history, () => ({ name: `Team ${history.log.length}` })),
  async leave({ group }, me) {
    const now = await me.group(group);
    return (
      now.has(me.id) &&
      now.current.members.length > 1 &&
      changeGroup(me.core, me.route(group), { remove: me.id })
    );
  },
  offline: ({ network }, me) => network.isOnline(me) && network.disconnect(me),
  online: ({ network }, me) => !network.isOnline(me) && network.connect(me),
  backUp,
  replaceKey,
  async restoreHere({ backups, random, network }, me) {
    await me.restore(random.pick(backups.get(me.id)).file);
    if (network.isOnline(me)) await network.connect(me);
  },
  /** The browser is lost. Whoever replaces their key before they have caught up disowns what they wrote since. */
  async restoreElsewhere(history, me) {
    const { backups, random, network, devices } = history;
    if (history.linking?.has(me.id)) return false;
    const all = backups.get(me.id);
    const withKey = random.pick(all.filter(({ keys }) => keys === all.at(-1).keys));
    const chosen = random.shuffled([withKey, ...all.filter(() => random.below(3) === 0)]);
    await network.disconnect(me);
    await history.retire(me);
    const next = (devices[devices.indexOf(me)] = await Device.restored(
      me,
      chosen.map(({ file }) => file),
    ));
    if (random.below(2)) await replaceKey(history, next);
    if (random.below(2)) await network.connect(next);
  },
  /** Both are online, so the old one has the newest key. */
  async link(history, me) {
    const { network, linking, siblings } = history;
    if (siblings.length > 2 || !network.isOnline(me) || !(await hasNewestKey(history, me))) return false;
    linking.add(me.id);
    siblings.push(await me.linked());
    await network.connect(siblings.at(-1));
    await network.pass(1000);
  },
  /** What only the unlinked device had goes with it. */
  async unlink(history, me) {
    const { devices, siblings, network, random } = history;
    const other = random.pick(devicesOf(history, me).filter((each) => each !== me));
    if (!other || !(await hasNewestKey(history, me)) || !(await me.unlink(other))) return false;
    await network.disconnect(other);
    const isFirst = devices.includes(other);
    if (isFirst) devices[devices.indexOf(other)] = me;
    siblings.splice(siblings.indexOf(isFirst ? me : other), 1);
  },
  async standBy(history, me) {
    const to = await chatFor(history, me);
    const [disputed] = await readOwnDisputes(me.core, me.route(to));
    return !!disputed && standBy(me.core, me.route(to), disputed.verified.id);
  },
};

const WEIGHTS = {
  write: 9,
  edit: 2,
  withdraw: 1,
  answer: 4,
  read: 2,
  add: 6,
  remove: 2,
  rename: 1,
  leave: 2,
  offline: 3,
  online: 3,
  backUp: 2,
  replaceKey: 1,
  restoreHere: 1,
  restoreElsewhere: 2,
  standBy: 3,
};
const bagOf = (weights) => Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(name));
const BAGS = { plain: bagOf(WEIGHTS), linking: bagOf({ ...WEIGHTS, link: 12, unlink: 3, replaceKey: 2 }) };

export const everyDevice = ({ devices, siblings }) => [...devices, ...siblings];
const devicesOf = (history, { id }) => everyDevice(history).filter((each) => each.id === id);
const keyCount = async ({ core, id }) => (await core.directory.row(id)).publicKeys.length;
const hasNewestKey = async ({ backups }, me) =>
  (await keyCount(me)) >= Math.max(...backups.get(me.id).map(({ keys }) => keys));

export async function makeMove(history) {
  for (;;) {
    const [name, me] = [
      history.random.pick(BAGS[history.linking ? 'linking' : 'plain']),
      history.random.pick(everyDevice(history)),
    ];
    if (history.linking?.has(me.id) && !(await me.knows(history.devices))) continue;
    history.log.push(
      `${me.name}${history.siblings.includes(me) ? history.siblings.indexOf(me) : ''} ${name}`,
    );
    if ((await MOVES[name](history, me)) !== false) return name;
    history.log.pop();
  }
}

export async function backUp({ backups }, me) {
  const keys = await keyCount(me);
  backups.set(me.id, [...(backups.get(me.id) ?? []), { keys, file: await me.backUp() }]);
}

/** With a backup afterwards, as the app asks for: without one, nobody could sign in again. */
async function replaceKey(history, me) {
  const count = await keyCount(me);
  if (count > 2 || !(await hasNewestKey(history, me))) return false;
  // It would shut out a device that it has not heard of.
  if ((await listDevices(me.core, me.id)).length < devicesOf(history, me).length) return false;
  await changeKey(me.core, me, { next: keyNamed(`${me.name}${count}`) });
  await backUp(history, me);
  if (history.network.isOnline(me)) await history.network.connect(me);
}

/** Mostly the group. A and B also write to each other, and so do C and D. */
async function chatFor({ group, devices, random }, me) {
  return random.below(5) > 0 && (await me.group(group)).has(me.id)
    ? group
    : devices[devices.findIndex(({ id }) => id === me.id) ^ 1];
}

async function respond(history, me, toOwn, payloadFor) {
  const to = await chatFor(history, me);
  const fitting = (await me.items(to)).filter(
    ({ verified }) => verified.content.kind === 'text' && (verified.statement.from.id === me.id) === toOwn,
  );
  return fitting.length > 0 && me.post(to, payloadFor(history.random.pick(fitting)));
}

/** By anyone who believes that they are the admin. */
async function administer(history, changeFor) {
  const { devices, group, random, log } = history;
  for (const me of random.shuffled(everyDevice(history))) {
    const now = await me.group(group);
    if (!now.has(me.id) || now.current.admin !== me.id) continue;
    const others = devices.filter(({ id }) => id !== me.id);
    const change = changeFor({
      in: others.filter(({ id }) => now.has(id)),
      out: others.filter(({ id }) => !now.has(id)),
    });
    log[log.length - 1] =
      `${me.name} ${JSON.stringify(change, (_, value) => devices.find(({ id }) => id === (value?.id ?? value))?.name ?? value)}`;
    return change && changeGroup(me.core, me.route(group), change);
  }
  return false;
}
