import { expect } from 'vitest';
import { auditAll } from '../../../src/core/reading/audit.ts';
import { verifyProof } from '../../../src/index.ts';
import { buildProof } from '../../../src/proof/buildProof.ts';
import { isFault } from '../../../src/proof/Report.ts';
import { linesOf, unpack } from '../../support/proofs.ts';
import { text } from '../../support/world.ts';
import { Device } from './Device.ts';

/** By id, the body of each statement that a device holds. */
export async function holdingsOf(device) {
  const entries = await device.entries();
  expect(
    entries.filter(({ verified }) => !verified).map(({ verdict }) => verdict.findings),
    device.name,
  ).toEqual([]);
  return new Map(entries.map(({ verified }) => [verified.id, verified.envelope.body]));
}

export function expectKept(before, after, who) {
  const lost = [...before].filter(([id, body]) => !after.has(id) || (body !== '' && after.get(id) !== body));
  expect(lost, `${who} lost these`).toEqual([]);
}

const storyOf = ({ verified, thread }) => ({
  versions: thread.versions.map(({ id }) => id),
  answers: thread.answers.map(({ from, version, answer }) => `${from.name} ${answer} ${version}`).sort(),
  withdrawn: thread.withdrawn,
  disputed: !!verified.dispute,
  kind: verified.content.kind,
});
const storiesOf = async (device, to) =>
  Object.fromEntries((await device.items(to)).map((item) => [item.verified.id, storyOf(item)]));

/** Everyone agrees on who is in the group, members hear each other, and those who were there throughout see the same. */
export async function expectConverged({ devices, group, network }) {
  const [a, b, c, d] = devices;
  for (const [one, other] of [
    [a, b],
    [c, d],
  ])
    expect(await storiesOf(one, other), `${one.name} and ${other.name}`).toEqual(await storiesOf(other, one));

  const groups = await Promise.all(devices.map((each) => each.group(group)));
  const members = devices.filter(({ id }, index) => groups[index].has(id));
  for (const member of members) await member.post(group, text(`last from ${member.name}`));
  await network.settle();
  const rosters = await Promise.all(members.map((each) => each.group(group)));
  const names = (some) => some.map(({ name }) => name).sort();
  for (const [index, member] of members.entries()) {
    expect(names(rosters[index].current.members), `members at ${member.name}`).toEqual(names(members));
    expect(rosters[index].inForce, `roster at ${member.name}`).toBe(rosters[0].inForce);
    expect((await member.words(group)).filter((each) => each.startsWith('last')).sort(), member.name).toEqual(
      names(members).map((name) => `last from ${name}`),
    );
  }
  const throughout = members.filter(
    ({ id }, index) =>
      !rosters[index].opening &&
      rosters.every(
        (each) =>
          !each.hasEverLeft(id) &&
          [...each.rosters.values()].every((roster) => roster.members.some((one) => one.id === id)),
      ),
  );
  for (const member of throughout.slice(1))
    expect(await storiesOf(member, group), `${member.name} and ${throughout[0].name}`).toEqual(
      await storiesOf(throughout[0], group),
    );
}

/** A user's devices show the same, and agree on who is in the group. */
export async function expectSiblingsAlike({ devices, siblings, group }) {
  for (const sibling of siblings) {
    const index = devices.findIndex(({ id }) => id === sibling.id);
    const summaryAt = async (device) => {
      const known = await device.group(group);
      // What crossed with the user's own going may stand before it on one device, and unseen after it on another.
      const all = known.has(device.id) ? (await device.words(group)).sort() : [];
      const words = all.filter((each) => !known.wasEverOut(device.id) || each.startsWith('last'));
      return { direct: await storiesOf(device, devices[index ^ 1]), member: known.has(device.id), words };
    };
    expect(await summaryAt(sibling), `${sibling.name}’s devices`).toEqual(await summaryAt(devices[index]));
  }
}

/** The whole chat, and `count` ranges of it, or all. A message that is exported alone is shown. */
export async function expectExportsIntact({ random }, device, to, count) {
  const items = await device.items(to);
  const ranges = items.flatMap((first, index) => items.slice(index).map((last) => [first, last]));
  const chosen = count ? random.shuffled(ranges).slice(0, count) : ranges;
  const alone = random.pick(items);
  for (const ends of alone ? [undefined, [alone, alone], ...chosen] : []) {
    const range = ends && { first: ends[0].position, last: ends[1].position };
    const what = `${device.name}’s export of ${JSON.stringify(range)}`;
    const proof = await buildProof(device.core, device, { chat: device.chat(to), range }).catch((cause) => {
      throw new Error(`${what} failed: ${cause.message}`, { cause });
    });
    const { integrity, findings } = await verifyProof(proof);
    expect([integrity, findings.filter(isFault)], what).toEqual(['intact', []]);
    if (ends?.[0] === alone && ends[1] === alone && alone.verified.content.kind !== 'roster')
      expect(linesOf((await unpack(proof))['bodies.jsonl']), what).toContain(alone.verified.envelope.body);
  }
  return chosen.length + (alone ? 2 : 0);
}

/** All of a user's backups, lost browsers' included, in some order. */
export async function expectUnion({ backups, retired, random }, device) {
  const lost = retired.filter(({ id }) => id === device.id);
  const files = [...backups.get(device.id), ...lost].map(({ file }) => file);
  const union = await Device.restored(device, random.shuffled([...files, await device.backUp()]));
  const holdings = await holdingsOf(union);
  for (const earlier of [await holdingsOf(device), ...lost.map((each) => each.holdings)])
    expectKept(earlier, holdings, `The union of ${device.name}’s backups`);
  expect((await auditAll(union.core)).faults).toEqual([]);
  return union;
}
