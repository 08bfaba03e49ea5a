import { describe, expect, test } from 'vitest';
import { generateKey, User, verifyProof } from '../../src/index.ts';
import { disown } from '../support/disowning.ts';
import { about, keysOf, world } from '../support/world.ts';

const code = (code) => ({ name: 'CountersignError', code });
const textsIn = async (chat, options) => (await chat.messages(options)).map(({ text }) => text);

async function pair() {
  const w = await world();
  return { ...w, mine: await w.alice.chat('bob'), theirs: await w.bob.chat('ALICE') };
}

describe('a chat', () => {
  test('is found by a name, a person’s id or its own id', async () => {
    const { alice, bob, server, mine, theirs } = await pair();
    expect([mine.name, theirs.name, theirs.id]).toEqual(['bob', 'alice', mine.id]);
    expect((await alice.chat(bob.id)).id).toBe(mine.id);
    expect((await alice.chat(mine.id)).name).toBe('bob');
    expect((await server.getUser('Bob')).id).toBe(bob.id);
    expect(await server.getUser('nobody')).toBeUndefined();
    await expect(alice.chat('nobody')).rejects.toMatchObject(code('unknown-receiver'));
    await (await alice.chat('carol')).send({ text: 'hello' });
    expect((await alice.chats()).map(({ name }) => name)).toEqual(['carol', 'bob']);
  });

  test('gives texts, files and recordings as items', async () => {
    const { alice, mine, theirs } = await pair();
    const first = await mine.send({ text: 'hello' });
    const bytes = Buffer.from('forty crates');
    const sending = mine.send({ file: { name: 'a.txt', type: 'text/plain', bytes }, replyTo: first });
    bytes.fill(0);
    await sending;
    await mine.send({ text: 'caption', file: { name: 'b', bytes: new Blob(['b']) } });
    await alice.sendVoiceMessage('bob', Uint8Array.of(1, 2, 3));

    const [text, file, blob, voice] = await theirs.messages();
    const from = { id: alice.id, name: 'alice' };
    const time = expect.stringMatching(/^\d{4}-.*Z$/);
    expect(text).toStrictEqual({ id: first, chat: mine.id, type: 'text', from, time, text: 'hello' });
    expect(file).toMatchObject({ replyTo: first, file: { name: 'a.txt', type: 'text/plain', size: 12 } });
    expect(Buffer.from(await file.file.bytes()).toString()).toBe('forty crates');
    expect(blob).toMatchObject({ text: 'caption', file: { type: 'application/octet-stream' } });
    expect([voice.type, ...(await voice.file.bytes())]).toEqual(['voice', 1, 2, 3]);
  });

  test('shows edits, withdrawals and receipts on the item that they concern', async () => {
    const { mine, theirs } = await pair();
    const [one, two] = await Promise.all([mine.send({ text: 'one' }), mine.send({ text: 'two' })]);
    await Promise.all([
      mine.edit(one, 'first'),
      theirs.react(one, '👍'),
      mine.withdraw(two),
      theirs.markRead(),
    ]);
    expect(await mine.messages()).toMatchObject([
      { id: one, text: 'first', stage: 'read' },
      { id: two, withdrawn: true },
    ]);
    await expect(theirs.edit(one, 'mine now')).rejects.toMatchObject(code('not-allowed'));
    await expect(mine.edit(two, 'again')).rejects.toMatchObject(code('not-allowed'));
  });

  test('marks what its sender has disowned, and keeps it', async () => {
    const w = await pair();
    await w.mine.answer(await w.theirs.send({ text: 'Forty crates', approval: true }), 'approved');
    await disown(w, 'alice');
    const [request, answer] = await w.theirs.messages();
    expect(request.disputed).toBeUndefined();
    expect(request.answers).toMatchObject([{ answer: 'approved', disputed: true }]);
    expect(answer.disputed).toBe(true);
  });

  test('pages backwards without a hole or a repeat, whatever lies between the items', async () => {
    const { mine, theirs } = await pair();
    const all = Array.from({ length: 60 }, (_, index) => `text ${index}`);
    const ids = await Promise.all(all.map((text) => mine.send({ text })));
    await Promise.all(ids.slice(0, 55).map((id) => theirs.react(id, '👍')));
    expect(await textsIn(mine)).toEqual(all.slice(10));
    expect(await textsIn(mine, { before: ids[10] })).toEqual(all.slice(0, 10));
    expect(await textsIn(mine, { before: ids[10], limit: 3 })).toEqual(all.slice(7, 10));
    expect(await textsIn(mine, { before: ids[0] })).toEqual([]);
    expect(await textsIn(mine, { limit: Infinity })).toEqual(all);
  });

  test('exports a range, with a message withheld', async () => {
    const { mine, server } = await pair();
    const ids = await Promise.all(['a', 'b', 'c', 'd'].map((text) => mine.send({ text })));
    const proof = await mine.exportProof({ first: ids[1], last: ids[2], withhold: [ids[2]] });
    const verdict = await verifyProof(proof, { trust: (await server.getPublicKeys()).values() });
    expect(verdict).toMatchObject({ integrity: 'intact', trust: 'trusted' });
    expect(verdict.findings.map(({ code }) => code)).toEqual(expect.arrayContaining(['range', 'withheld']));
  });
});

describe('a request for approval', () => {
  test('takes one answer, which is an item too', async () => {
    const { mine, theirs, bob } = await pair();
    const plain = await mine.send({ text: 'hello' });
    const id = await mine.send({ text: 'Forty crates', approval: true });
    await expect(theirs.answer(plain, 'approved')).rejects.toMatchObject(code('not-allowed'));
    await expect(mine.answer(id, 'approved')).rejects.toMatchObject(code('not-allowed'));
    await theirs.answer(id, 'declined');
    await expect(theirs.answer(id, 'approved')).rejects.toMatchObject(code('not-allowed'));
    const answers = [{ from: { id: bob.id, name: 'bob' }, answer: 'declined' }];
    expect((await mine.messages()).slice(1)).toMatchObject([
      { id, approval: true, answers },
      { type: 'answer', replyTo: id, answers },
    ]);
  });

  test('shows the answer that counts, even on a second one that says otherwise', async () => {
    const { mine, theirs, post } = await pair();
    const id = await mine.send({ text: 'Forty crates', approval: true });
    await theirs.answer(id, 'declined');
    await post('bob', 'alice', about(id, 'answer', { answer: 'approved' }));
    expect((await mine.messages()).at(-1).answers).toMatchObject([{ answer: 'declined' }]);
  });

  test('cannot be answered in a version that only another user has read', async () => {
    const { mine, theirs } = await pair();
    const id = await mine.send({ text: 'Forty crates', approval: true });
    await theirs.messages();
    await mine.edit(id, 'Four hundred crates');
    await mine.messages();
    await expect(theirs.answer(id, 'approved')).rejects.toMatchObject(code('not-allowed'));
    await theirs.messages();
    await theirs.answer(id, 'approved');
    expect((await mine.messages())[0].answers).toMatchObject([{ answer: 'approved' }]);
    await mine.edit(id, 'Four crates');
    expect((await mine.messages())[0].answers).toEqual([]);
  });
});

describe('a group', () => {
  test('shows each member what was said while they were in it', async () => {
    const { alice, bob, carol } = await world();
    const group = await alice.createGroup('Crew', ['bob', bob.id, 'alice']);
    await Promise.all([
      group.send({ text: 'one' }),
      group.add('carol'),
      group.send({ text: 'two' }),
      group.remove('bob'),
      group.send({ text: 'three' }),
    ]);
    const [bobs, carols] = [await bob.chat('crew'), await carol.chat(group.id)];
    expect([await textsIn(bobs), await textsIn(carols)]).toEqual([
      ['one', 'two'],
      ['two', 'three'],
    ]);
    await expect(bobs.send({ text: 'still here' })).rejects.toMatchObject(code('not-a-member'));
    await expect(carols.add('bob')).rejects.toMatchObject(code('not-allowed'));
    await group.leave();
    await carols.add('bob');
    await expect((await alice.chat('bob')).leave()).rejects.toMatchObject(code('not-allowed'));
  });

  test('that shares its name with another has to be given by id', async () => {
    const { alice } = await world();
    await Promise.all([alice.createGroup('Crew', ['bob']), alice.createGroup('crew', [])]);
    await expect(alice.chat('Crew')).rejects.toMatchObject(code('ambiguous-name'));
  });
});

describe('a user', () => {
  test('keeps their id and their chats with a new key', async () => {
    const { alice, server, mine } = await pair();
    const before = (await server.getPublicKeys()).get('alice');
    await Promise.all([mine.send({ text: 'old' }), alice.replaceKey(), mine.send({ text: 'new' })]);
    expect((await server.getPublicKeys()).get('alice')).not.toBe(before);
    expect((await server.getUser('alice')).id).toBe(alice.id);
    expect(await verifyProof(await mine.exportProof(), { trust: [before] })).toMatchObject({
      trust: 'trusted',
    });
  });

  test('who is constructed has chats only with the right key', async () => {
    const { alice, server } = await world();
    const again = new User('alice', (await keysOf('alice')).privateKey, server);
    expect(again.id).toBe(alice.id);
    await (await again.chat('bob')).send({ text: 'hello' });
    const impostor = new User('alice', (await generateKey()).privateKey, server);
    await expect(impostor.chat('bob')).rejects.toMatchObject(code('wrong-key'));
    await expect(new User('alice', undefined, server).chat('bob')).rejects.toMatchObject(code('invalid-key'));
  });
});

test('a Blob’s type is its file’s, and only a member can be removed', async () => {
  const { alice } = await world();
  const group = await alice.createGroup('Crew', []);
  await group.send({ file: { name: 'order.csv', bytes: new Blob(['a,b'], { type: 'text/csv' }) } });
  expect((await group.messages())[0].file.type).toBe('text/csv');
  await expect(group.remove('bob')).rejects.toMatchObject({ code: 'not-a-member' });
});
