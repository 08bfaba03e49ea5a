import { expect, test } from 'vitest';
import { draftPrefix, saveTextDraft } from '../../src/core/drafts/drafts.ts';
import { listConversations } from '../../src/core/reading/conversations.ts';
import { viewOf } from '../../src/core/reading/groups.ts';
import { SearchIndex } from '../../src/core/reading/SearchIndex.ts';
import { readBefore } from '../../src/core/reading/timeline.ts';
import { readChat } from '../../src/core/stored/chats.ts';
import { bodyLabel } from '../../src/core/stored/entries.ts';
import { deleteChat, lossOf } from '../../src/core/writing/chatDeletion.ts';
import { removeUser } from '../../src/core/writing/removal.ts';
import { verifyProof } from '../../src/index.ts';
import { backupOf, longChat, PASSPHRASE } from '../support/history.ts';
import { blank, introduce, linkedTo, program, soon } from '../support/programs.ts';
import { relayHere } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';
import { world } from '../support/world.ts';

const { path } = scratch();

const listed = async (core, user, chat) =>
  (await listConversations(core, user)).find((each) => each.chat.id === chat);

async function remove(core, user, chat, loss = undefined) {
  const { last } = loss ?? (await lossOf(core, user, chat));
  await deleteChat(core, user, { chat, peer: (await listed(core, user, chat)).to.id, last });
}

/** All the bodies that are stored, whoever may see them. */
async function bodies({ store, vault }) {
  const rows = await store.list('entries');
  return (await Promise.all(rows.map(({ id, body }) => vault.openText(bodyLabel(id), body)))).join('\n');
}

async function expectSound({ core, user }, chat) {
  const { items } = await readBefore(core, await viewOf(core, chat.id, user.id));
  expect(items.flatMap((item) => item.verdict?.findings ?? 'gap')).toEqual([]);
  expect((await readChat(core.store, chat.id)).forks).toBeUndefined();
  const trust = (await core.directory.all()).map(({ id }) => id);
  expect(await verifyProof(await chat.exportProof(), { trust })).toMatchObject({
    integrity: 'intact',
    trust: 'trusted',
  });
}

test('a deleted chat goes on without its past, which the contact and a linked device keep and do not bring back', async () => {
  const { url } = await relayHere(path('one'));
  const [laptop, bob] = [await program('alice', url), await program('bob', url)];
  await introduce(laptop, bob);
  const phone = await linkedTo(laptop, url);
  const { core, user } = laptop;
  const chat = await user.chat('bob');
  const asked = await laptop.send('bob', 'old order', {
    approval: true,
    file: { name: 'a.txt', bytes: Buffer.from('quince') },
  });
  await chat.edit(asked, 'old order, edited');
  await soon(() => bob.texts('alice')).toEqual(['old order, edited']);
  await (await bob.user.chat('alice')).answer(asked, 'approved');
  await bob.send('alice', 'old reply');
  const old = ['old order, edited', 'old reply'];
  await soon(async () => [await laptop.texts('bob'), await phone.texts('bob')]).toEqual([old, old]);
  const route = { from: user, to: bob.user };
  await saveTextDraft(core, route, { text: 'old draft' });

  const loss = await lossOf(core, user.id, chat.id);
  expect(loss).toMatchObject({ messages: 2, answers: 1, keepers: [] });
  await remove(core, user.id, chat.id, loss);
  expect(await listed(core, user.id, chat.id)).toMatchObject({ deleted: true, chat: { unread: {} } });
  expect((await core.store.keys('drafts')).filter((id) => id.startsWith(draftPrefix(route)))).toEqual([]);

  // With no record of what they have delivered, both offer everything again.
  for (const other of [bob, phone]) {
    await other.user.disconnect();
    const keys = (await other.core.store.keys('deliveries')).filter((id) => id.includes(chat.id));
    expect(keys).not.toEqual([]);
    await other.core.store.write(keys.map((key) => ({ table: 'deliveries', delete: key })));
    await other.user.connect(url);
  }
  await bob.send('alice', 'new from bob');
  await soon(() => phone.texts('bob')).toHaveLength(3);
  await phone.send('bob', 'new from the phone');
  await soon(() => laptop.texts('bob')).toHaveLength(2);
  await laptop.send('bob', 'new from the laptop');
  const later = ['new from bob', 'new from the phone', 'new from the laptop'];
  await soon(async () => [await bob.texts('alice'), await phone.texts('bob')]).toEqual([
    [...old, ...later],
    [...old, ...later],
  ]);
  expect(await laptop.texts('bob')).toEqual(later);
  expect((await listed(core, user.id, chat.id)).deleted).toBe(false);
  expect(await bodies(core)).not.toMatch(/old |approved|a\.txt/);
  expect(await core.store.count('media')).toBe(0);
  await expectSound(laptop, chat);
  await expectSound(bob, await bob.user.chat('alice'));
});

test('a deleted group goes on for a member who stays, and is gone for one who leaves', async () => {
  const { url } = await relayHere(path('two'));
  const [alice, bob] = [await program('alice', url), await program('bob', url)];
  await introduce(alice, bob);
  const { id } = await alice.user.createGroup('Team', ['bob']);
  await alice.send('Team', 'old');
  await soon(() => bob.texts('Team')).toEqual(['old']);
  await remove(bob.core, bob.user.id, id);
  expect((await listed(bob.core, bob.user.id, id)).deleted).toBe(true);
  await bob.send('Team', 'still here');
  await soon(() => alice.texts('Team')).toEqual(['old', 'still here']);
  await alice.send('Team', 'good');
  await soon(() => bob.texts('Team')).toEqual(['still here', 'good']);
  const team = await bob.user.chat('Team');
  await expectSound(bob, team);
  const phone = await linkedTo(bob, url);
  expect(await phone.texts('Team')).toEqual(['still here', 'good']);

  const loss = await lossOf(bob.core, bob.user.id, id);
  await team.leave();
  await remove(bob.core, bob.user.id, id, loss);
  await soon(async () => (await listed(alice.core, alice.user.id, id)).group.members).toHaveLength(1);
  expect(await listed(bob.core, bob.user.id, id)).toMatchObject({ deleted: true, view: { spans: [] } });
  expect(await bodies(bob.core)).not.toMatch(/"old"|still here|"good"/);
});

test('another user of the browser keeps their evidence until they delete it, or are removed', async () => {
  const w = await world();
  const { core, ids } = w;
  for (const name of ['bob', 'carol'])
    await (await w[name].chat('alice')).send({ text: `promise of ${name}` });
  const loss = await lossOf(core, ids.alice, w.chat('alice', 'bob'));
  expect(loss.keepers).toEqual([ids.bob]);
  const his = await w.bob.chat('alice');
  await his.send({ text: 'after the warning' });
  await remove(core, ids.alice, his.id, loss);
  await remove(core, ids.alice, w.chat('alice', 'carol'));

  expect((await (await w.alice.chat('bob')).messages()).map(({ text }) => text)).toEqual([
    'after the warning',
  ]);
  expect((await listed(core, ids.alice, his.id)).chat.unread[ids.alice]).toEqual({ count: 1, first: 2 });
  const found = (user) => new SearchIndex(core).search({ user, text: 'promise', limit: 9 });
  expect([(await found(ids.alice)).length, (await found(ids.bob)).length]).toEqual([0, 1]);
  await expectSound({ core, user: w.bob }, his);

  await remove(core, ids.bob, his.id);
  expect(await bodies(core)).not.toContain('promise of bob');
  expect(await bodies(core)).toMatch(/promise of carol[^]*after the warning/);
  await removeUser(core, ids.carol);
  expect(await bodies(core)).not.toContain('promise');
});

test('a long deletion that is cut short leaves the chat in the list and sound, and can be repeated', async () => {
  const made = await longChat(300);
  const [{ id: alice }, { id: bob }] = made.users;
  const { server, core } = blank();
  await server.restore(await backupOf(made), PASSPHRASE);
  await removeUser(core, bob);
  const user = await server.getUser('Alice');
  const chat = await user.chat('Bob');
  await (await user.chat('Alice')).send({ text: 'a note' });

  const write = core.store.write.bind(core.store);
  let batches = 0;
  core.store.write = (changes) =>
    changes.some(({ table }) => table === 'entries') && ++batches === 2
      ? Promise.reject(new Error('crash'))
      : write(changes);
  await expect(remove(core, alice, chat.id)).rejects.toThrow('crash');
  expect((await listed(core, alice, chat.id)).deleted).toBe(false);
  expect((await lossOf(core, alice, chat.id)).messages).toBe(50);
  await expectSound({ core, user }, chat);

  await remove(core, alice, chat.id);
  await server.restore(await backupOf(made, 10), PASSPHRASE);
  expect((await listed(core, alice, chat.id)).deleted).toBe(true);
  expect((await bodies(core)).trim()).toMatch(/^\{.*"a note"\}$/);
});
