import { generatePrimeSync } from 'node:crypto';
import { beforeEach, describe, expect, test } from 'vitest';
import { takeTurn } from '../../../src/core/admission/submission.ts';
import { changeGroup } from '../../../src/core/groups/changeGroup.ts';
import { createGroup } from '../../../src/core/groups/createGroup.ts';
import { newUserRow } from '../../../src/core/identity/registration.ts';
import { listConversations } from '../../../src/core/reading/conversations.ts';
import { viewOf } from '../../../src/core/reading/groups.ts';
import { readAfter, readBefore, readLatest } from '../../../src/core/reading/timeline.ts';
import { changeKey } from '../../../src/core/writing/keyChanges.ts';
import { markRead } from '../../../src/core/writing/receipts.ts';
import { removeUser } from '../../../src/core/writing/removal.ts';
import { signed } from '../../../src/core/writing/sending.ts';
import { readKey } from '../../../src/crypto/keyfile/readKey.ts';
import { toJwk } from '../../../src/crypto/keyfile/RsaNumbers.ts';
import { verifyProof } from '../../../src/index.ts';
import { inWords } from '../../../src/messages/inWords.ts';
import { buildProof } from '../../../src/proof/buildProof.ts';
import { pack, resigned, runReadme, unpack, withRows, writeFolder } from '../../support/proofs.ts';
import { lacks, scratch } from '../../support/tools.ts';
import { about, keysOf, text, world } from '../../support/world.ts';

let w;
let group;
beforeEach(async () => {
  w = await world();
  group = await createGroup(w.core, w.party('alice'), 'Team', [w.party('bob')]);
  await w.post('bob', group, text('early'));
});

const route = (name) => ({ from: w.party(name), to: { id: group, name: 'Team', roster: null } });
const change = (name, what) => changeGroup(w.core, route(name), what);
const conversationOf = async (name) =>
  (await listConversations(w.core, w.ids[name])).find(({ to }) => to.id === group);
const label = (item) =>
  item.thread ? inWords({ ...item.verified, content: item.thread.content }) : 'gap or failure';

/** Read backwards and forwards, which must agree. */
async function seenBy(name) {
  const view = await viewOf(w.core, group, w.ids[name]);
  const backwards = [];
  for (let page; page?.first !== 1; backwards.unshift(...page.items))
    page = await readBefore(w.core, view, page?.first);
  const forwards = [];
  for (let page = { last: 0 }; page.items?.length !== 0; forwards.push(...page.items))
    page = await readAfter(w.core, view, page.last);
  expect(forwards.map(label)).toEqual(backwards.map(label));
  return backwards.map(label);
}

test('a non-member has no such chat and cannot post', async () => {
  expect(await conversationOf('carol')).toBeUndefined();
  await expect(w.post('carol', group, text('let me in'))).rejects.toMatchObject({ code: 'not-a-member' });
  await expect(change('carol', { add: [w.party('carol')] })).rejects.toMatchObject({ code: 'not-a-member' });
});

test('a new member’s history starts at joining, with no gap', async () => {
  await change('alice', { add: [w.party('carol')] });
  await w.post('carol', group, text('hello'));
  expect(await seenBy('carol')).toEqual(['Added “carol”', 'hello']);
  expect(await seenBy('bob')).toEqual([
    'Created the group “Team” with “bob”',
    'early',
    'Added “carol”',
    'hello',
  ]);
  expect((await conversationOf('bob')).chat.unread[w.ids.bob].count).toBe(2);
});

test('a removed member cannot post and gets nothing new, not even an edit or a new name, until added again', async () => {
  const mine = await w.post('alice', group, text('as it was'));
  await change('alice', { remove: w.ids.bob });
  await w.post('alice', group, about(mine, 'edit', { text: 'changed' }));
  await change('alice', { name: 'Without Bob' });
  await w.post('alice', group, text('secret'));
  await expect(w.post('bob', group, text('still here?'))).rejects.toMatchObject({ code: 'not-a-member' });
  const { to, chat, view } = await conversationOf('bob');
  expect([to.name, chat.unread[w.ids.bob].count, label(await readLatest(w.core, view, chat))]).toEqual([
    'Team',
    2,
    'Removed “bob”',
  ]);
  await change('alice', { add: [w.party('bob')] });
  expect((await seenBy('bob')).slice(1)).toEqual(['early', 'as it was', 'Removed “bob”', 'Added “bob”']);
});

test('only the admin changes the roster, anyone may leave, and an admin who leaves is succeeded', async () => {
  for (const what of [{ name: 'Mine' }, { add: [w.party('carol')] }, { remove: w.ids.alice }]) {
    await expect(change('bob', what)).rejects.toMatchObject({ code: 'not-allowed' });
  }
  await change('alice', { add: [w.party('carol')] });
  await change('carol', { remove: w.ids.carol });
  await change('alice', { remove: w.ids.alice });
  await change('bob', { name: 'Mine' });
  expect((await seenBy('bob')).slice(-3)).toEqual([
    'Left the group',
    'Left the group',
    'Renamed the group to “Mine”',
  ]);
});

test('a roster that hides a change, a stolen group id, a stranger and a 257th member are refused', async () => {
  const { group: roster } = await conversationOf('alice');
  const quiet = { ...roster, kind: undefined, members: [...roster.members, w.party('carol')], added: [] };
  await expect(w.post('alice', group, { type: 'roster', fields: quiet })).rejects.toMatchObject({
    code: 'not-allowed',
  });
  await expect(
    w.post('alice', 'e'.repeat(64), { type: 'roster', fields: { ...roster, name: 'group' } }),
  ).rejects.toMatchObject({ code: 'not-allowed' });
  const strangers = Array.from({ length: 255 }, (_, index) => ({
    id: String(index).padStart(64, '0'),
    name: `user ${index}`,
  }));
  await expect(change('alice', { add: strangers.slice(1) })).rejects.toMatchObject({
    code: 'unknown-receiver',
  });
  await expect(change('alice', { add: strangers })).rejects.toMatchObject({ code: 'too-large' });
});

test('group messages outlive a change of key and the removal of their sender', async () => {
  await changeKey(w.core, w.party('bob'), { next: await keysOf('bob, later') });
  await removeUser(w.core, w.ids.bob);
  expect(await seenBy('alice')).toContain('early');
});

describe.skipIf(lacks('openssl', 'sha256sum'))('a group’s proof', () => {
  const { path } = scratch();
  const proofBy = async (name) => unpack(await buildProof(w.core, w.party(name), { chat: group }));
  const byShell = (files) => runReadme(writeFolder(path(crypto.randomUUID()), files)).status;

  test('holds what its exporter was there for, and is intact from joining on', async () => {
    await change('alice', { add: [w.party('carol')] });
    await w.post('bob', group, text('welcome'));
    await change('alice', { remove: w.ids.carol });
    await w.post('bob', group, text('afterwards'));
    for (const [name, said] of [
      ['carol', ['welcome']],
      ['bob', ['early', 'welcome', 'afterwards']],
    ]) {
      const files = await proofBy(name);
      expect(String(files['bodies.jsonl']).match(/early|welcome|afterwards/g)).toEqual(said);
      expect([(await verifyProof(await pack(files))).integrity, byShell(files)]).toEqual(['intact', 0]);
    }
  });

  test('credits a new member with no receipt for what came before them', async () => {
    await change('alice', { add: [w.party('carol')] });
    await w.post('bob', group, text('welcome'));
    await markRead(w.core, route('carol'), Infinity);
    const { findings } = await verifyProof(await pack(await proofBy('bob')));
    expect(findings.find(({ code }) => code === 'receipt').message).toBe(
      '“carol” signed a receipt for line 4.',
    );
  });

  test('shows a withheld roster, which would hide who may post', async () => {
    const files = withRows(await proofBy('alice'), ([[statement, signature], ...rest]) => [
      [statement, signature, ''],
      ...rest,
    ]);
    const forged = await resigned(files, (manifest) => w.signAs('alice', manifest), { withheld: [1] });
    expect(await verifyProof(await pack(forged))).toMatchObject({ integrity: 'incomplete' });
  });

  test('shows a post under a roster that the group never had', async () => {
    const honest = await takeTurn(w.core, (turn) => signed(turn, route('carol'), text('intruder')));
    const statement = honest.statement.replace(/"roster":"\w+"/, `"roster":"${'0'.repeat(64)}"`);
    const forged = await withLine({ ...honest, statement, signature: await w.signAs('carol', statement) });
    expect((await verifyProof(await pack(forged))).findings[0]).toMatchObject({
      code: 'not-allowed',
      line: 3,
    });
  });

  test('shows a post by a non-member', async () => {
    const forged = await withLine(
      await takeTurn(w.core, (turn) => signed(turn, route('carol'), text('intruder'))),
    );
    expect((await verifyProof(await pack(forged))).findings[0]).toMatchObject({
      code: 'not-allowed',
      line: 3,
    });
    expect(byShell(forged)).toBe(1);
  });

  /** Alice's proof, to which she has added a line of Carol's. */
  async function withLine({ statement, signature, body }) {
    const files = withRows(
      { ...(await proofBy('alice')), [`keys/${w.ids.carol}.pem`]: (await keysOf('carol')).publicKey },
      (rows) => [...rows, [statement, signature, body]],
    );
    return resigned(files, (manifest) => w.signAs('alice', manifest));
  }
});

test('a group takes 256 members and no more', async () => {
  // Each pair of primes makes a key, which is far quicker than making 276.
  const primes = Array.from({ length: 24 }, () => generatePrimeSync(1025, { bigint: true }));
  const others = [];
  for (const n of primes.flatMap((p, index) => primes.slice(0, index).map((q) => p * q))) {
    const { publicKey } = await readKey(JSON.stringify(toJwk({ n, e: 65537n })));
    others.push({ id: publicKey.fingerprint, name: `member ${others.length}` });
    await w.store.write([{ table: 'users', put: newUserRow([], others.at(-1), [publicKey.pem]) }]);
  }
  await change('alice', { add: others.slice(0, 254) });
  await w.post('bob', group, text('all here'));
  expect((await conversationOf('bob')).group.members).toHaveLength(256);
  for (const count of [255, 276])
    await expect(change('alice', { add: others.slice(254, count) })).rejects.toMatchObject({
      code: 'too-large',
      message: expect.stringContaining('256'),
    });
});
