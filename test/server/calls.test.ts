import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { erase } from '../../src/core/writing/erasing.ts';
import * as library from '../../src/index.ts';
import { receive, signOnly } from '../support/disowning.ts';
import { keysOf, text, world } from '../support/world.ts';

const { Server, User, exportProof, verifyProof } = library;

function listen(server) {
  const items = [];
  server.addEventListener('message', ({ detail }) => items.push(detail));
  return items;
}

test('calls made at once all succeed, and keep their order', async () => {
  const { server, alice } = await world();
  const chat = await alice.chat('bob');
  const slow = new Blob([new Uint8Array(3_000_000)]);
  const [, , , , early] = await Promise.all([
    chat.send({ text: '1', file: { name: 'large', bytes: slow } }),
    alice.sendTextMessage('2', 'bob'),
    chat.exportProof(),
    chat.send({ text: '3' }),
    chat.messages(),
    alice.sendTextMessage('4', 'bob'),
    server.createUser('dora'),
    alice.createGroup('Crew', ['dora']),
  ]);
  expect(early.map(({ text }) => text)).toEqual(['1', '2', '3']);
  expect((await chat.messages()).map(({ text }) => text)).toEqual(['1', '2', '3', '4']);
});

describe('the message event', () => {
  test('comes once for each text, voice message, file and answer, and for nothing else', async () => {
    const { server, core, alice, bob } = await world();
    await alice.sendTextMessage('before anyone listened', 'bob');
    const items = listen(server);
    const [mine, theirs] = [await alice.chat('bob'), await bob.chat('alice')];
    const id = await mine.send({ text: 'Forty crates', approval: true });
    expect(items).toEqual([(await mine.messages()).at(-1)]);
    await Promise.all([
      alice.sendVoiceMessage('bob'),
      mine.send({ file: { name: 'a', bytes: Uint8Array.of(1) } }),
      theirs.answer(id, 'approved'),
      theirs.react(id, '👍'),
      theirs.markRead(),
      mine.edit(id, 'Fifty crates'),
      alice.createGroup('Crew', ['bob']),
      alice.sendTextMessage('refused', 'nobody'),
    ]);
    await erase(core, 1);
    await alice.sendTextMessage('last', 'bob');
    expect(items.map(({ type }) => type)).toEqual(['text', 'voice', 'file', 'answer', 'text']);
  });

  test('waits for the words of a message whose statement came without them', async () => {
    const w = await world();
    const items = listen(w.server);
    const envelope = await signOnly(w, 'alice', 'bob', text('late'));
    await receive(w, { ...envelope, body: '' });
    await w.bob.sendTextMessage('meanwhile', 'alice');
    await receive(w, envelope);
    await w.bob.sendTextMessage('last', 'alice');
    expect(items.map(({ text }) => text)).toEqual(['meanwhile', 'late', 'last']);
  });

  test('also tells of what another Server commits to the same store', async () => {
    const { store, alice } = await world();
    const items = listen(new Server(store));
    await Promise.all(['1', '2', '3'].map((text) => alice.sendTextMessage(text, 'bob')));
    await expect.poll(() => items.map(({ text }) => text)).toEqual(['1', '2', '3']);
  });

  test('reaches a listener that was added twice once, and none that was removed', async () => {
    const { server, alice } = await world();
    const [twice, removed, aborted, once] = [vi.fn(), vi.fn(), vi.fn(), vi.fn()];
    const controller = new AbortController();
    for (const listener of [twice, twice, removed]) server.addEventListener('message', listener);
    server.addEventListener('message', aborted, { signal: controller.signal });
    server.addEventListener('message', { handleEvent: once }, { once: true });
    server.removeEventListener('message', removed);
    controller.abort();
    await Promise.all([alice.sendTextMessage('1', 'bob'), alice.sendTextMessage('2', 'bob')]);
    expect([twice, removed, aborted, once].map(({ mock }) => mock.calls.length)).toEqual([2, 0, 0, 1]);
  });
});

test('a listener that throws or rejects is logged, and breaks nothing', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  onTestFinished(() => logged.mockRestore());
  const { server, alice } = await world();
  for (const type of ['message', 'rejected']) {
    server.addEventListener(type, () => JSON.parse('{'));
    server.addEventListener(type, () => Promise.reject(new Error('Oops')));
  }
  const items = listen(server);
  expect(await alice.sendTextMessage('hello', 'nobody')).toBe(false);
  expect(await alice.sendTextMessage('hello', 'bob')).toBe(true);
  expect(items).toHaveLength(1);
  await expect.poll(() => logged.mock.calls.length).toBe(4);
});

test('closing finishes the calls before it, and refuses those after it', async () => {
  const { server, alice } = await world();
  const items = listen(server);
  const chat = await alice.chat('bob');
  const sending = chat.send({ file: { name: 'a', bytes: Uint8Array.of(1) } });
  await Promise.all([server.close(), server.close()]);
  expect(items).toMatchObject([{ id: await sending }]);
  for (const call of [
    () => chat.send({ text: 'late' }),
    () => alice.sendTextMessage('late', 'bob'),
    () => alice.connect('http://127.0.0.1:1/'),
    () => server.getMessages(),
    () => items[0].file.bytes(),
    () => exportProof(server, alice, 'bob'),
  ])
    await expect(call()).rejects.toMatchObject({ code: 'closed' });
});

test('a wrong argument is named', async () => {
  const { server, alice } = await world();
  const { publicKey, privateKey } = await keysOf('alice');
  const chat = await alice.chat('bob');
  const group = await alice.createGroup('Crew', []);
  const id = await chat.send({ text: 'hello' });
  const later = await chat.send({ text: 'later' });
  const bytes = Uint8Array.of(1);
  for (const [name, call] of [
    ['store', () => new Server(Promise.resolve())],
    ['server', () => new User('alice', privateKey, {})],
    ['name', () => new User(null, privateKey, server)],
    ['listener', () => server.addEventListener('message', 'log')],
    ['options', () => server.createUser('dora', privateKey)],
    ['publicKey', () => server.createUser('dora', { publicKey })],
    ['signer.sign', () => server.createUser('dora', { signer: { publicKey } })],
    ['signer', () => server.createUser('dora', { privateKey, signer: { publicKey, sign() {} } })],
    ['name', () => server.getUser(7)],
    ['messages', () => server.sortMessages()],
    ['passphrase', () => server.backup('')],
    ['file', () => server.restore('backup.age', 'secret')],
    ['personOrGroup', () => alice.chat()],
    ['members', () => alice.createGroup('Crew', 'bob')],
    ['url', () => alice.connect()],
    ['token', () => alice.connect('localhost:1', { token: 7 })],
    ['link', () => alice.accept({})],
    ['message', () => chat.send('hello')],
    ['message', () => chat.send({ text: 'hello', aproval: true })],
    ['text', () => chat.send({})],
    ['approval', () => chat.send({ text: 'hello', approval: 'yes' })],
    ['replyTo', () => group.send({ text: 'hello', replyTo: id })],
    ['file', () => chat.send({ file: bytes })],
    ['file.name', () => chat.send({ file: { bytes } })],
    ['file.type', () => chat.send({ file: { name: 'a', type: 'pdf', bytes } })],
    ['file.bytes', () => chat.send({ file: { name: 'a', bytes: 'text' } })],
    ['file.bytes', () => chat.send({ file: { name: 'a', bytes: new Uint8Array() } })],
    ['id', () => chat.withdraw('nothing')],
    ['text', () => chat.edit(id)],
    ['emoji', () => chat.react(id, 'yes')],
    ['answer', () => chat.answer(id, true)],
    ['person', () => group.add(['bob'])],
    ['limit', () => chat.messages({ limit: NaN })],
    ['before', () => chat.messages({ before: 3 })],
    ['options', () => chat.exportProof({ withold: [id] })],
    ['withhold', () => chat.exportProof({ withhold: id })],
    ['first', () => chat.exportProof({ first: later, last: id })],
    ['user', () => exportProof(server, null, 'bob')],
    ['proof', () => verifyProof(7)],
    ['trust', () => verifyProof(bytes, { trust: [7] })],
    ['recording', () => alice.sendVoiceMessage('bob', {})],
    ['messages', () => server.sortMessages([1, 2])],
    ['trust', () => verifyProof(bytes, { trust: 7 })],
  ]) {
    await expect((async () => call())(), String(call)).rejects.toMatchObject({
      code: 'invalid-argument',
      message: expect.stringContaining(`\`${name}\``),
    });
  }
});

test('whatever is passed, a failure is a CountersignError', async () => {
  const { server, alice } = await world();
  const group = await alice.createGroup('Crew', ['bob']);
  const methods = [
    [
      server,
      'getUser statementFor createMessage getAllMessagesFrom getAllMessagesTo getChat sortMessages restore',
    ],
    [alice, 'sendTextMessage sendVoiceMessage chat createGroup connect accept'],
    [group, 'send edit withdraw react answer add remove messages exportProof'],
    [library, 'signMessage verifySignature verifyProof exportProof'],
  ].flatMap(([owner, names]) => names.split(' ').map((name) => [name, (...args) => owner[name](...args)]));
  methods.push(['createUser', (value) => server.createUser(value, value)]);
  methods.push(['recording', (value) => alice.sendVoiceMessage('bob', value)]);
  methods.push(['generateKey', (value) => library.generateKey(value ? { bits: value } : null)]);
  const strays = [];
  for (const value of [undefined, null, 7, true, Symbol(), 7n, [null], { bytes: 7 }, () => undefined]) {
    for (const [name, call] of methods) {
      await (async () => call(value, value, value))().catch((error) => {
        if (!(error instanceof library.CountersignError)) strays.push(`${name}: ${error}`);
      });
    }
  }
  expect(strays).toEqual([]);
});
