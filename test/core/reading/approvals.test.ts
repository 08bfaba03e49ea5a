import { expect, test } from 'vitest';
import { ApprovalIndex } from '../../../src/core/reading/ApprovalIndex.ts';
import { SearchIndex } from '../../../src/core/reading/SearchIndex.ts';
import { findEntry } from '../../../src/core/stored/entries.ts';
import { outcomeOf } from '../../../src/ui/session/chat/outcomeOf.ts';
import { about, world } from '../../support/world.ts';

test('requests are sorted by whom they wait for, follow every change, and are verified when shown', async () => {
  const w = await world();
  const index = new ApprovalIndex(w.core, new SearchIndex(w.core));
  const list = (name, state, limit = 9) => index.list({ user: w.ids[name], state, limit });
  const shown = async (name, state) =>
    (await list(name, state)).requests.map(
      (each) => `${each.entry.thread.content.text}: ${outcomeOf(each.entry.thread, each)}`,
    );
  const team = await w.alice.createGroup('Team', ['bob', 'carol']);
  const [bobs, carols, direct] = [
    await w.bob.chat('Team'),
    await w.carol.chat('Team'),
    await w.alice.chat('bob'),
  ];
  const order = await team.send({ text: 'order', approval: true });
  const secret = await direct.send({ text: 'secret', approval: true });
  await bobs.send({ text: 'Approved', replyTo: order });
  expect(await shown('bob', 'me')).toEqual(['secret: Approval requested', 'order: Approval requested']);
  expect(await shown('carol', 'me')).toEqual(['order: Approval requested']);
  expect(await list('alice', 'others', 1)).toMatchObject({
    counts: { me: 0, others: 2, settled: 0 },
    requests: [{}],
  });

  await bobs.answer(order, 'approved');
  expect(await shown('bob', 'others')).toEqual(['order: 1 of 2 approved']);
  await carols.answer(order, 'declined');
  expect((await list('alice', 'me')).counts).toEqual({ me: 0, others: 1, settled: 1 });
  expect(await shown('alice', 'settled')).toEqual(['order: Answers differ']);
  const edit = await w.post('alice', team.id, about(order, 'edit', { text: 'smaller order' }));
  expect((await list('alice', 'me')).counts).toEqual({ me: 0, others: 2, settled: 0 });
  for (const name of ['bob', 'carol'])
    await w.post(name, team.id, about(edit, 'answer', { answer: 'approved' }));
  expect((await list('alice', 'me')).counts).toEqual({ me: 0, others: 1, settled: 1 });
  await direct.withdraw(secret);
  expect(await shown('alice', 'settled')).toEqual([
    'secret: Request withdrawn',
    'smaller order: Request approved',
  ]);

  const [one, other] = [await findEntry(w.store, secret), await findEntry(w.store, order)];
  await w.store.write([{ table: 'entries', put: { ...one, signature: other.signature } }]);
  expect(await shown('alice', 'settled')).toEqual(['smaller order: Request approved']);
});
