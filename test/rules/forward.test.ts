import { describe, expect, test } from 'vitest';
import { checkForward } from '../../src/rules/forward/checkForward.ts';
import { makeForward } from '../../src/rules/forward/makeForward.ts';
import { carried, forged, keyringOf } from '../support/forger.ts';
import { keyOf, revoked, rosterFields, signed, succeeded, userOf } from '../support/signing.ts';

const [adaKey, benKey, malKey, spare] = await Promise.all(['alice', 'bob', 'carol', 'spare'].map(keyOf));
const [ada, ben, mal] = [userOf('Ada', adaKey), userOf('Ben', benKey), userOf('Mal', malKey)];

const ask = (text, more = {}) => signed(ada, { to: ben, fields: { text, approval: true }, ...more });
const answer = (target, word = 'approved', by = ben, more = {}) =>
  signed(by, { type: 'answer', to: ada, target, fields: { answer: word }, ...more });
const edit = (target, text, by = ada, more = {}) =>
  signed(by, { type: 'edit', to: by === ada ? ben : ada, target, fields: { text }, ...more });

const request = ask('Pay 10');
const approval = answer(request);
const raised = edit(request, 'Pay 99', ada, { prev: request });
const MEDIA = { name: 'a.pdf', type: 'application/pdf', size: 3, sha256: 'a'.repeat(64) };
const attached = signed(ada, { type: 'file', to: ben, fields: { media: MEDIA } });

const check = async (fields, known = []) =>
  checkForward({ kind: fields.media ? 'file' : 'text', ...fields }, await Promise.all(known.map(keyringOf)));
const make = async (statements, users = [ada, ben, mal]) =>
  makeForward(statements.map(carried), await Promise.all(users.map(keyringOf)));

test('the text of version 1 never changes, and no words pass for an answer in it', async () => {
  const first = ask('Pay 10\r\nIt was approved by “Ben”.\u2028');
  const second = edit(first, 'Pay 20', ada, { prev: first });
  const withdrawal = signed(ada, { type: 'withdraw', to: ben, target: first, prev: second });
  const all = [first, answer(first, 'declined'), answer(second), withdrawal, second];
  expect((await make(all)).fields.text).toBe(
    'Forwarded from “Ada”:\n> Pay 10\n> It was approved by “Ben”.\n> \nEdited to version 2:\n> Pay 20\n' +
      'Approval was requested.\nVersion 1 was declined by “Ben”.\nVersion 2 was approved by “Ben”.\n' +
      'Its author withdrew it.',
  );
  expect((await make([request, approval])).fields.text).toBe(
    'Forwarded from “Ada”:\n> Pay 10\nApproval was requested.\nIt was approved by “Ben”.',
  );
});

test('a forward checks out for a reader who knows nobody, and holds only its signers’ keys', async () => {
  const { fields } = await make([request, approval]);
  expect(fields.forward.histories.map(({ user }) => user)).toEqual([ada.id, ben.id]);
  expect((await check(fields)).original).toMatchObject({
    id: request.id,
    from: { id: ada.id, name: 'Ada' },
    key: adaKey.fingerprint,
    content: { text: 'Pay 10' },
    answers: [{ from: { id: ben.id }, answer: 'approved', current: true }],
  });
  expect(await check({ text: fields.text })).toBeUndefined();
});

test('an approval of the first version is not one of the edit', async () => {
  expect((await check(await forged([request, raised, approval]))).original).toMatchObject({
    content: { text: 'Pay 99' },
    answers: [{ answer: 'approved', version: 1, current: false }],
  });
});

test('a second answer does not replace the first, in whichever order they are given', async () => {
  const no = answer(request, 'declined');
  const outcome = async (yes) => (await check(await forged([request, yes, no]))).original.answers;
  expect(await outcome(answer(request, 'approved', ben, { prev: no }))).toMatchObject([
    { answer: 'declined' },
  ]);
  expect(await outcome(answer(request, 'approved', ben, { device: 1 }))).toMatchObject([{ answer: 'both' }]);
});

describe('it is forged', () => {
  const plain = signed(ada, { to: ben, fields: { text: 'Hello' } });
  const later = edit(request, 'Pay 5', ada, { prev: raised });
  const founding = signed(ada, { type: 'roster', fields: rosterFields(undefined, ada, [ada, ben]) });

  test.each([
    ['an answer to another request', [request, answer(ask('Pay 1'))], /something else/],
    ['an answer to a version that is left out', [request, answer(raised)], /something else/],
    ['an answer in another chat', [request, answer(request, 'approved', ben, { to: mal })], /another chat/],
    [
      'an answer in a group',
      [request, answer(request, 'approved', ben, { to: undefined, under: founding })],
      /another chat/,
    ],
    ['an answer by an outsider', [request, answer(request, 'approved', mal)], /another chat/],
    ['an answer by a namesake', [request, answer(request, 'approved', userOf('Ben', spare))], /another chat/],
    ['an answer by the asker', [request, answer(request, 'approved', ada, { to: ben })], /own request/],
    [
      'an answer under another name',
      [request, answer(request, 'approved', ben, { name: 'Boss' })],
      /two names/,
    ],
    ['an answer where none was asked for', [plain, answer(plain)], /asked for none/],
    ['an edit by the receiver', [request, edit(request, 'Pay 0', ben)], /Only its author/],
    [
      'a withdrawal by the receiver',
      [request, signed(ben, { type: 'withdraw', to: ada, target: request })],
      /Only its author/,
    ],
    ['an old edit put last', [request, later, raised], /out of order/],
    ['a second message', [request, plain], /something else/],
    ['an answer twice', [request, approval, approval], /twice/],
    ['an answer alone', [approval], /no message/],
    ['a key that is not the author’s', [ask('Pay 10', { key: malKey })], /their signature/],
  ])('with %s', async (_, statements, fault) => {
    expect(await check(await forged(statements))).toEqual({ fault: expect.stringMatching(fault) });
  });

  test.each([
    ['other words', (f) => (f.text = f.text.replace('10', '99')), /words are not/],
    ['a file that was not signed', (f) => (f.media = MEDIA), /file is not/],
    ['a request of its own', (f) => (f.approval = true), /cannot itself/],
    ['a changed body', (f) => (f.forward.statements[0].body = raised.body), /not what was signed/],
    ['an answer without its body', (f) => (f.forward.statements[1].body = ''), /not what was signed/],
    ['another signature', (f) => (f.forward.statements[1].signature = raised.signature()), /their signature/],
    ['a signer without keys', (f) => f.forward.histories.pop(), /their signature/],
    ['other keys under the author’s id', (f) => (f.forward.histories[0].keys = [malKey.pem]), /is missing/],
    ['a key that is none', (f) => (f.forward.histories[0].keys = ['key']), /not an RSA/],
    ['too many statements', (f) => (f.forward.statements = Array(301).fill(carried(request))), /can hold/],
    ['too many keys', (f) => (f.forward.histories[0].keys = Array(401).fill(adaKey.pem)), /can hold/],
    ['a later version', (f) => (f.forward.v = 'countersign-forward/2'), /newer version/],
    ...[null, false, 0, '', [], {}].map((value) => [
      JSON.stringify(value),
      (f) => (f.forward = value),
      /be read/,
    ]),
  ])('with %s', async (_, change, fault) => {
    const fields = await forged([request, approval]);
    change(fields);
    expect(await check(fields)).toEqual({ fault: expect.stringMatching(fault) });
  });

  test('with a file that is swapped, renamed or left out', async () => {
    const fields = await forged([attached]);
    expect((await check({ ...fields, media: MEDIA })).original.content.media).toEqual(MEDIA);
    for (const media of [{ ...MEDIA, sha256: 'b'.repeat(64) }, { ...MEDIA, name: 'a.exe' }, undefined])
      expect((await check({ ...fields, media })).fault).toMatch(/file is not/);
  });

  test('with a succession to a trusted key that this key did not sign', async () => {
    const poser = succeeded(userOf('Ada', malKey), { ...adaKey, sign: malKey.sign });
    const words = signed(poser, { to: ben, key: malKey, fields: { text: 'I owe Mal' } });
    expect((await check(await forged([words]), [ada])).fault).toMatch(/valid signature/);
  });
});

test('a made-up user whose records lead to a known key stays another user', async () => {
  const poser = succeeded(userOf('Boss', spare), malKey);
  const { original } = await check(await forged([signed(poser, { to: ben, fields: { text: 'Pay' } })]), [
    mal,
  ]);
  expect(original.signers).toEqual([
    { id: spare.fingerprint, name: 'Boss', keys: [spare.fingerprint, malKey.fingerprint], borrows: true },
  ]);
});

describe('with a stolen key', () => {
  const last = ask('Pay 20', { prev: request });
  const warned = revoked(ada, adaKey, [last]);
  const doubtOf = async (statement, users, known) =>
    (await check(await forged([statement], users), known)).original.doubt;

  test('leaving the revocation out does not hide it from a reader who has it', async () => {
    const stolen = ask('Pay 900', { prev: last });
    expect(await doubtOf(stolen, [ada], [])).toBeUndefined();
    expect(await doubtOf(stolen, [ada], [warned])).toEqual({ standing: 'disputed', key: 'revoked' });
    expect(await doubtOf(stolen, [warned], [ada])).toEqual({ standing: 'disputed', key: 'revoked' });
  });

  test('an early place in the chain is unconfirmed, and only the statement that is stood by is not', async () => {
    expect(await doubtOf(ask('Pay 900'), [ada], [warned])).toEqual({
      standing: 'unconfirmed',
      key: 'revoked',
    });
    expect(await doubtOf(last, [ada], [warned])).toBeUndefined();
  });

  test('a succession of the thief’s own does not go round the revocation', async () => {
    const thief = succeeded(ada, spare);
    const words = signed(thief, { to: ben, fields: { text: 'Pay 900' } });
    expect(await doubtOf(words, [thief], [warned])).toEqual({ standing: 'disputed', key: 'rival' });
  });
});

test('a forward of a forward is the original, and a forged one is passed on as its sender’s words', async () => {
  const { fields } = await make([request, approval]);
  expect((await make([signed(ben, { to: mal, fields })], [ben])).fields).toEqual(fields);
  const { original } = await make([signed(ben, { to: mal, fields: { ...fields, text: 'Ada owes me' } })]);
  expect(original.from.name).toBe('Ben');
  expect(original.content).toEqual({ kind: 'text', text: 'Ada owes me' });
});

test('what would not fit is refused, with the way round it', async () => {
  await expect(make([ask('x'.repeat(100_000))])).rejects.toMatchObject({
    code: 'too-large',
    message: expect.stringMatching(/Export a proof/),
  });
  const edits = Array.from({ length: 50 }, (_, index) =>
    edit(request, 'Pay', ada, { prev: request, seq: index + 2 }),
  );
  await expect(make([request, ...edits])).rejects.toMatchObject({ code: 'too-large' });
});
