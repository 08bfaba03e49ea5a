import { expect, test } from 'vitest';
import { listConversations } from '../../../src/core/reading/conversations.ts';
import { Choices } from '../../../src/server/app/Choices.ts';
import { text, world } from '../../support/world.ts';

test('only a new message brings an archived chat back, and only if it is not muted', async () => {
  const w = await world(['alice', 'bob']);
  const choices = new Choices(w.server, w.ids.alice);
  const chat = w.chat('alice', 'bob');
  const archived = async () =>
    !!(await listConversations(w.core, w.ids.alice)).find((each) => each.chat.id === chat).archived;
  const first = await w.post('bob', 'alice', text('unread'));
  await choices.setArchived(chat, true);
  await (await w.bob.chat('alice')).react(first, '👍');
  await w.read('alice', 'bob');
  expect(await archived()).toBe(true);
  await w.post('bob', 'alice', text('news'));
  expect(await archived()).toBe(false);
  await choices.setMuted(chat, true);
  expect(await archived()).toBe(false);

  await choices.setArchived(chat, true);
  await w.post('bob', 'alice', text('more news'));
  expect(await archived()).toBe(true);
  await choices.setMuted(chat, false);
  expect(await archived()).toBe(true);
});
