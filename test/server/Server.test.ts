import { afterEach, expect, test, vi } from 'vitest';
import { CountersignError, Message, Server, TextMessage, User, verifySignature } from '../../src/index.ts';
import { keysOf, texts, world } from '../support/world.ts';

afterEach(() => vi.useRealTimers());

test('a new user gets a key pair, and is listed with the public half', async () => {
  const server = new Server();
  expect((await server.createUser(' david ')).getUsername()).toBe('david');
  await server.createUser('jenifer', await keysOf('jenifer'));
  expect((await server.getUsers()).map((user) => user.getUsername())).toEqual(['david', 'jenifer']);
  const keys = await server.getPublicKeys();
  expect(keys.get('david')).toMatch(/^-----BEGIN PUBLIC KEY-----\n/);
  expect(keys.get('jenifer')).toBe((await keysOf('jenifer')).publicKey);
});

test('a name is taken whatever its case, also when two ask at once', async () => {
  const { server } = await world();
  await expect(server.createUser('ALICE')).rejects.toMatchObject({ code: 'username-taken' });
  const results = await Promise.allSettled([server.createUser('dora'), server.createUser('Dora')]);
  const refused = results.filter(({ status }) => status === 'rejected').map(({ reason }) => reason);
  expect(refused).toEqual([expect.any(CountersignError)]);
  expect(refused[0].code).toBe('username-taken');
});

test('one key cannot be two users', async () => {
  const { server } = await world();
  await expect(server.createUser('dora', await keysOf('alice'))).rejects.toMatchObject({ code: 'key-taken' });
});

test('messages are listed by sender, receiver and chat', async () => {
  const { server, alice, bob, carol } = await world();
  await alice.sendTextMessage('a to b', 'bob');
  await bob.sendTextMessage('b to a', 'alice');
  await carol.sendTextMessage('c to b', 'BOB');
  await alice.sendTextMessage('a to c', 'carol');
  expect(texts(await server.getMessages())).toEqual(['a to b', 'b to a', 'c to b', 'a to c']);
  expect(texts(await server.getAllMessagesFrom('alice'))).toEqual(['a to b', 'a to c']);
  expect(texts(await server.getAllMessagesTo('bob'))).toEqual(['a to b', 'c to b']);
  expect(texts(await server.getChat('bob', 'alice'))).toEqual(['a to b', 'b to a']);
  expect(await server.getChat('bob', 'nobody')).toEqual([]);
  expect(await server.getAllMessagesFrom('nobody')).toEqual([]);
});

test('text and voice come back exactly as they were sent', async () => {
  const { server, alice } = await world();
  const text = '\uFEFF  Zoe\u0308\r\n"\\\0 \u202E😀  ';
  const bytes = crypto.getRandomValues(new Uint8Array(4000));
  await alice.sendTextMessage(text, 'bob');
  await alice.sendVoiceMessage('bob', { bytes, type: 'audio/ogg', duration: 1200.4, waveform: [0, 255] });
  await alice.sendVoiceMessage('bob');
  const [first, second, third] = await server.getMessages();
  expect(first.getText()).toBe(text);
  expect(second.getVoice()).toEqual(bytes);
  expect(third.getVoice()).toHaveLength(5);
});

test('a listed message gives the statement that its stored signature fits', async () => {
  const { server, alice, store } = await world();
  await alice.sendTextMessage('hello', 'bob');
  const [message] = await server.getMessages();
  const [{ signature }] = await store.list('entries');
  const { publicKey } = await keysOf('alice');
  expect(await verifySignature(publicKey, await server.statementFor(message), signature)).toBe(true);
});

test('a User made from a name and its key can send', async () => {
  const { server } = await world();
  const alice = new User('alice', (await keysOf('alice')).privateKey, server);
  expect(await alice.sendTextMessage('hello', 'bob')).toBe(true);
});

test('sorting is by millisecond, stable, and leaves its input alone', () => {
  const at = (time, text) => (vi.setSystemTime(time), new TextMessage(text, 'a', 'b'));
  const messages = [at(1002, 'late'), at(1001, 'first'), at(1001, 'second'), at(1000, 'early')];
  expect(texts(new Server().sortMessages(messages))).toEqual(['early', 'first', 'second', 'late']);
  expect(texts(messages)).toEqual(['late', 'first', 'second', 'early']);
});

test('a message sent after the clock was set back still comes last, with the time it claims', async () => {
  const { server, alice } = await world();
  vi.setSystemTime('2030-01-10T12:00:00Z');
  await alice.sendTextMessage('first', 'bob');
  vi.setSystemTime('2030-01-10T11:00:00Z');
  await alice.sendTextMessage('second', 'bob');
  vi.useRealTimers();
  const chat = await server.getChat('alice', 'bob');
  expect(texts(chat)).toEqual(['first', 'second']);
  expect(chat[1].getTime()).toBe('Thu Jan 10 11:00:00 2030');
});

test('a statement of an unknown type is kept, but not listed', async () => {
  const { server, store, signAs } = await world();
  const message = new Message('x-poll', 'alice', 'bob');
  expect(await server.createMessage(message, await signAs('alice', await server.statementFor(message)))).toBe(
    true,
  );
  expect(await store.list('entries')).toHaveLength(1);
  expect(await server.getMessages()).toEqual([]);
});

test('a text of 100,000 characters is sent, and a blank, broken or longer one is not', async () => {
  const { alice, codes } = await world();
  expect(await alice.sendTextMessage('😀'.repeat(100_000), 'bob')).toBe(true);
  expect(await alice.sendTextMessage('\u0001'.repeat(100_000), 'bob')).toBe(true);
  for (const text of ['x'.repeat(100_001), ' \n', '\uD83D'])
    expect(await alice.sendTextMessage(text, 'bob')).toBe(false);
  expect(codes()).toEqual(['too-large', 'blank-text', 'invalid-text']);
});

test('a recording that is too long, too large, empty or wrongly described is refused', async () => {
  const { alice, codes } = await world();
  const bytes = new Uint8Array(9);
  for (const recording of [
    { bytes, duration: 3_600_001 },
    new Uint8Array(100_000_001),
    new Uint8Array(),
    { bytes, duration: NaN },
  ]) {
    expect(await alice.sendVoiceMessage('bob', recording)).toBe(false);
  }
  expect(codes()).toEqual(['too-large', 'too-large', 'malformed-body', 'malformed-body']);
});

test('audio may be any view or buffer, and a wrong argument is named', async () => {
  const { server, alice, bob } = await world();
  const samples = new Int16Array([1000, -2000]);
  for (const audio of [samples, samples.buffer]) await alice.sendVoiceMessage('bob', audio);
  expect((await server.getMessages()).map((each) => [...each.getVoice()])).toEqual(
    Array(2).fill([232, 3, 48, 248]),
  );
  const calls = [
    alice.sendTextMessage('hi', bob),
    alice.sendVoiceMessage('bob', new Blob(['x'])),
    server.createUser(),
    server.createMessage(null, ''),
    server.statementFor('text'),
  ];
  expect((await Promise.allSettled(calls)).map(({ reason }) => reason.code)).toEqual(
    Array(5).fill('invalid-argument'),
  );
});

test('a program may give a key file’s bytes, no store, and ids of its own', async () => {
  const server = new Server(null);
  const { privateKey } = await keysOf('alice');
  await server.createUser('alice', { privateKey: Buffer.from(privateKey) });
  const bob = await server.createUser('bob', await keysOf('bob'));
  const alice = Object.assign(new User('alice', Buffer.from(privateKey), server), { id: 7 });
  bob.id = 8;
  expect(await alice.sendTextMessage('hello', 'bob')).toBe(true);
  expect([alice.id, bob.id, await (await bob.chat('alice')).messages()]).toMatchObject([
    7,
    8,
    [{ text: 'hello' }],
  ]);
});
