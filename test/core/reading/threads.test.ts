import { beforeEach, expect, test } from 'vitest';
import { readBefore } from '../../../src/core/reading/timeline.ts';
import { erase } from '../../../src/core/writing/erasing.ts';
import { TextMessage, verifyProof } from '../../../src/index.ts';
import { buildProof } from '../../../src/proof/buildProof.ts';
import { buildTranscript } from '../../../src/proof/transcript.ts';
import { linesOf, unpack } from '../../support/proofs.ts';
import { about, file, text, texts, world } from '../../support/world.ts';

let w;
let original;
beforeEach(async () => {
  w = await world();
  original = await w.post('alice', 'bob', text('pay 10', { approval: true }));
});

const items = async () => (await readBefore(w.core, w.view('alice', 'bob'))).items;
const thread = async () => (await items())[0].thread;
const proofOf = (selection) =>
  buildProof(w.core, w.party('bob'), { chat: w.chat('alice', 'bob'), ...selection });
const bodiesOf = async (proof) =>
  linesOf((await unpack(proof))['bodies.jsonl']).map(
    (body) =>
      body &&
      Object.values({ ...JSON.parse(body), salt: undefined })
        .filter((each) => typeof each === 'string')
        .join(),
  );

test('every version is kept, and reactions and answers stay with the version they were given to', async () => {
  await w.post('bob', 'alice', about(original, 'reaction', { emoji: '👍' }));
  await w.post('bob', 'alice', about(original, 'answer', { answer: 'approved' }));
  const edit = await w.post('alice', 'bob', about(original, 'edit', { text: 'pay 99' }));
  await w.post('bob', 'alice', about(edit, 'reaction', { emoji: '😮' }));
  const { versions, content, reactions, answers } = await thread();
  expect(versions.map((each) => each.content.text)).toEqual(['pay 10', 'pay 99']);
  expect(content).toMatchObject({ text: 'pay 99', approval: true });
  expect(reactions).toMatchObject([
    { emoji: '👍', current: false },
    { emoji: '😮', current: true },
  ]);
  expect(answers).toMatchObject([{ answer: 'approved', current: false }]);
  expect(texts(await w.server.getMessages())).toEqual(['pay 10']);
});

test('a reaction can be changed or taken back, but a first answer stands', async () => {
  for (const emoji of ['👍', '❤️', '']) await w.post('bob', 'alice', about(original, 'reaction', { emoji }));
  for (const answer of ['approved', 'declined'])
    await w.post('bob', 'alice', about(original, 'answer', { answer }));
  expect(await thread()).toMatchObject({ reactions: [], answers: [{ answer: 'approved' }] });
});

test.each([
  [
    'an edit by the receiver',
    'bob',
    'alice',
    () => about(original, 'edit', { text: 'pay 0' }),
    'not-allowed',
  ],
  ['a withdrawal by the receiver', 'bob', 'alice', () => about(original, 'withdraw'), 'not-allowed'],
  [
    'an answer to one’s own request',
    'alice',
    'bob',
    () => about(original, 'answer', { answer: 'approved' }),
    'not-allowed',
  ],
  [
    'an answer from another chat',
    'carol',
    'alice',
    () => about(original, 'answer', { answer: 'approved' }),
    'not-allowed',
  ],
  ['a reaction to nothing', 'bob', 'alice', () => about('f'.repeat(64), 'reaction', { emoji: '👍' }), 'gap'],
  [
    'a reaction that is words',
    'bob',
    'alice',
    () => about(original, 'reaction', { emoji: 'I agree' }),
    'malformed-body',
  ],
  [
    'an edit without a target',
    'alice',
    'bob',
    () => about(undefined, 'edit', { text: 'x' }),
    'malformed-statement',
  ],
  [
    'a file that is not the one named',
    'alice',
    'bob',
    () => ({ ...file('a.pdf', 'one'), media: Buffer.from('two') }),
    'media-changed',
  ],
])('%s is refused', async (_, from, to, payload, code) => {
  await expect(w.post(from, to, payload())).rejects.toMatchObject({ code });
});

test('a withdrawn message is marked, and its receiver can still prove it', async () => {
  await w.post('alice', 'bob', about(original, 'withdraw'));
  expect((await thread()).withdrawn).toBe(true);
  const proof = await proofOf({ range: { first: 1, last: 1 } });
  expect(await bodiesOf(proof)).toEqual(['pay 10', '']);
  expect((await verifyProof(proof)).findings).toContainEqual(
    expect.objectContaining({ code: 'withdrawn', line: 1 }),
  );
});

test('erasing removes the body, the edits and the media, and keeps the chain', async () => {
  await w.post('alice', 'bob', about(original, 'edit', { text: 'pay 99' }));
  await w.post('alice', 'bob', file('a.pdf', 'contract'));
  for (const order of [1, 3]) await erase(w.core, order);
  await w.post('alice', 'bob', text('later'));
  expect(await w.store.count('media')).toBe(0);
  expect((await items()).map((each) => each.thread.content.kind)).toEqual(['absent', 'absent', 'text']);
  expect(texts(await w.server.getMessages())).toEqual(['later']);
  const proof = await proofOf({});
  expect([await bodiesOf(proof), (await verifyProof(proof)).integrity]).toEqual([
    ['', '', '', 'later'],
    'intact',
  ]);
});

test('a new message cannot arrive already erased', async () => {
  await w.submit({ ...(await w.envelope(new TextMessage('x', 'alice', 'bob'))), body: '' });
  expect(w.codes()).toEqual(['body-changed']);
});

test('the proof of a request holds its versions and answers, and nothing else that was said', async () => {
  const aside = await w.post('bob', 'alice', text('private'));
  await w.post('bob', 'alice', about(aside, 'edit', { text: 'still private' }));
  const edit = await w.post('alice', 'bob', about(original, 'edit', { text: 'pay 12' }));
  await w.post('bob', 'alice', about(edit, 'answer', { answer: 'approved' }));
  await w.post('alice', 'bob', text('thanks', { replyTo: edit }));
  const proof = await proofOf({ range: { first: 1, last: 1 } });
  expect(await bodiesOf(proof)).toEqual(['pay 10', '', '', 'pay 12', 'approved']);
  const verdict = await verifyProof(proof);
  expect(verdict.integrity).toBe('intact');
  expect(verdict.findings).toContainEqual({
    code: 'answered',
    line: 5,
    message: '“bob” approved the version on line 4.',
  });
  expect(await bodiesOf(await proofOf({ withheld: [2] }))).not.toContain('still private');
  const html = await (
    await buildTranscript(w.core, w.ids.bob, 'Chat', { chat: w.chat('alice', 'bob') })
  ).text();
  expect(html).toMatch(
    /Asks for approval.*Edit of no\. 1.*pay 12.*Answer to no\. 4.*Approved.*Reply to no\. 4/s,
  );
});

test('notes to oneself are a chat like any other', async () => {
  await w.alice.sendTextMessage('remember', 'alice');
  const proof = await buildProof(w.core, w.party('alice'), { chat: w.chat('alice', 'alice') });
  expect(await verifyProof(proof, { trust: [w.ids.alice] })).toMatchObject({
    integrity: 'intact',
    trust: 'trusted',
  });
});
