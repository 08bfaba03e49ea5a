import { afterEach, expect, test, vi } from 'vitest';
import { changeGroup } from '../../../src/core/groups/changeGroup.ts';
import { createGroup } from '../../../src/core/groups/createGroup.ts';
import { SearchIndex } from '../../../src/core/reading/SearchIndex.ts';
import { erase } from '../../../src/core/writing/erasing.ts';
import { TABLES } from '../../../src/storage/schema.ts';
import { about, file, text, world } from '../../support/world.ts';

afterEach(() => vi.useRealTimers());

async function searchable() {
  const w = await world();
  const index = new SearchIndex(w.core);
  const hits = (words, more = {}) => index.search({ user: w.ids.alice, text: words, limit: 20, ...more });
  const find = async (...args) =>
    (await hits(...args)).map(({ version: { content } }) => content.text ?? content.media.name ?? 'voice');
  return { ...w, hits, find };
}

test.each([
  ['Le Café est prêt', 'CAFE pret'],
  ['Straße in Łódź', 'strasse lodz'],
  ['İSTANBUL', 'istanbul'],
  ['我们明天签合同吧', '合同'],
  ['ＯＲＤＥＲ１２', 'order12'],
  ['می\u200Cخواهم یک کتاب', 'ميخواهم كتاب'],
  ['سَلام، فاکتور ۱۲۳', 'سلام 123'],
  ['a.*b (c)', '.* (c'],
])('%j is found by %j', async (said, query) => {
  const w = await searchable();
  for (const each of [said, 'something else 同合']) await w.post('bob', 'alice', text(each));
  expect(await w.find(query)).toEqual([said]);
});

test('one chat’s links and documents are found, and an edited caption leads to its file', async () => {
  const w = await searchable();
  await w.post('carol', 'alice', file('other.pdf', 'x'));
  await w.post('bob', 'alice', text('No link. None.'));
  const order = await w.post('bob', 'alice', file('order.pdf', 'x', { text: 'Here' }));
  await w.post('bob', 'alice', about(order, 'edit', { text: 'See https://example.org' }));
  const [link, ...others] = await w.hits('', { kind: 'link' });
  expect([link.version.content.text, others]).toEqual(['See https://example.org', []]);
  const documents = await w.hits('', { kind: 'document', chat: link.chat });
  expect(documents.map(({ message }) => message.content.media.name)).toEqual(['order.pdf']);
});

test('filters narrow by sender, kind and date, and nothing is stored', async () => {
  const w = await searchable();
  vi.setSystemTime('2030-01-01T12:00:00Z');
  await w.post('bob', 'alice', text('order one'));
  vi.setSystemTime('2030-02-01T12:00:00Z');
  await w.post('alice', 'carol', text('order two', { approval: true }));
  await w.post('carol', 'alice', file('order.pdf', 'x'));
  await w.bob.sendVoiceMessage('alice');
  const dump = () => Promise.all(Object.keys(TABLES).map((table) => w.store.list(table)));
  const before = await dump();
  expect(await w.find('order')).toEqual(['order.pdf', 'order two', 'order one']);
  expect(await w.find('order', { from: w.ids.bob })).toEqual(['order one']);
  expect(await w.find('order', { kind: 'approval' })).toEqual(['order two']);
  expect(await w.find('', { kind: 'voice' })).toEqual(['voice']);
  expect(await w.find('order', { before: '2030-01-15' })).toEqual(['order one']);
  expect(await w.find('order', { since: '2030-01-15', limit: 1 })).toEqual(['order.pdf']);
  expect(await dump()).toEqual(before);
});

test('only the user’s own chats are searched, and a group only from joining', async () => {
  const w = await searchable();
  await w.post('bob', 'carol', text('plan A'));
  const group = await createGroup(w.core, w.party('bob'), 'Team', []);
  await w.post('bob', group, text('plan B'));
  await changeGroup(
    w.core,
    { from: w.party('bob'), to: { id: group, name: 'Team', roster: null } },
    { add: [w.party('alice')] },
  );
  await w.post('bob', group, text('plan C'));
  expect(await w.find('plan')).toEqual(['plan C']);
});

test('a warm index follows new messages, edits, erasures and damage', async () => {
  const w = await searchable();
  expect(await w.find('plan')).toEqual([]);
  const first = await w.post('bob', 'alice', text('plan one'));
  for (const words of ['plan two', 'plan three']) await w.post('bob', 'alice', text(words));
  await w.post('bob', 'alice', about(first, 'edit', { text: 'plan uno' }));
  expect((await w.hits('plan')).map(({ position }) => position)).toEqual([1, 3, 2]);
  await erase(w.core, 2);
  await w.store.write([{ table: 'entries', put: { ...(await w.store.get('entries', 3)), signature: '' } }]);
  expect(await w.find('plan')).toEqual(['plan uno']);
});
