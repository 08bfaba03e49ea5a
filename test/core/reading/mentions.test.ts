import { expect, test } from 'vitest';
import { changeGroup } from '../../../src/core/groups/changeGroup.ts';
import { createGroup } from '../../../src/core/groups/createGroup.ts';
import { listConversations } from '../../../src/core/reading/conversations.ts';
import { newestMention } from '../../../src/server/app/newestMention.ts';
import { about, file, text, world } from '../../support/world.ts';

async function team() {
  const w = await world(['alice', 'bob', 'bob jr']);
  const group = await createGroup(w.core, w.party('alice'), 'Team', [w.party('bob')]);
  async function mention(changes = {}) {
    const me = (await w.core.directory.all()).find(({ name }) => name === 'bob');
    const conversation = (await listConversations(w.core, me.id)).find(({ to }) => to.id === group);
    return (await newestMention(w.server, { ...me, ...changes }, conversation))?.thread.content.text;
  }
  return { w, group, mention, post: (payload, from = 'alice') => w.post(from, group, payload) };
}

test('a mention stays found behind later messages, until the chat is read', async () => {
  const { post, mention } = await team();
  await post(text('write to x@bob, @alice'));
  expect(await mention()).toBeUndefined();
  await post(text('@bob one'));
  await post(file('a.pdf', 'a', { text: '@bob two' }));
  await post(text('more'));
  expect(await mention()).toBe('@bob two');
  await post(text('seen'), 'bob');
  await post(text('good'));
  expect(await mention()).toBeUndefined();
});

test('an unread message counts as it now reads, and an edit to a read one does not count', async () => {
  const { post, mention } = await team();
  const read = await post(text('old'));
  await post(text('seen'), 'bob');
  const id = await post(text('hello'));
  await post(about(read, 'edit', { text: 'old @bob' }));
  expect(await mention()).toBeUndefined();
  await post(about(id, 'edit', { text: 'hello @bob' }));
  expect(await mention()).toBe('hello @bob');
  await post(about(id, 'edit', { text: 'hello all' }));
  expect(await mention()).toBeUndefined();
});

test('a forward, a withdrawn message and a blocked member mention nobody', async () => {
  const { w, post, mention } = await team();
  await post(text('@bob forwarded', { forward: {} }));
  const id = await post(text('@bob oops'));
  expect(await mention()).toBe('@bob oops');
  expect(await mention({ contacts: { [w.ids.alice]: 'blocked' } })).toBeUndefined();
  await post(about(id, 'withdraw'));
  expect(await mention()).toBeUndefined();
});

test('someone who joins later does not change whom an earlier message mentions', async () => {
  const { w, group, post, mention } = await team();
  await post(text('@bob jr before'));
  const route = { from: w.party('alice'), to: { id: group, name: 'Team', roster: null } };
  await changeGroup(w.core, route, { add: [w.party('bob jr')] });
  await post(text('@bob jr after'));
  expect(await mention()).toBe('@bob jr before');
});
