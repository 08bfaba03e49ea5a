import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { Server } from '../../src/index.ts';
import { openSqliteStore } from '../../src/node.ts';
import { relayHere } from '../support/relay.ts';
import { signerOf } from '../support/signer.ts';
import { scratch } from '../support/tools.ts';
import { keysOf } from '../support/world.ts';

const { path } = scratch();
let relays = 0;
const startRelay = (options) => relayHere(path(`relay-${relays++}`), options);

/** A user with a Server of their own, and the texts that it has announced. */
async function program(name, options = undefined) {
  const server = new Server();
  onTestFinished(() => server.close());
  const heard = [];
  server.addEventListener('message', ({ detail }) => heard.push(detail.text ?? detail.type));
  return { server, heard, user: await server.createUser(name, options ?? (await keysOf(name))) };
}

async function met(url, options = {}) {
  const [alice, bob] = [await program('alice', options.key), await program('bob')];
  const [, link] = await Promise.all([
    alice.user.connect(url, { token: options.token }),
    alice.user.invite(),
  ]);
  return { alice, bob, link, chat: await bob.user.accept(link) };
}

/** A port on which connections are taken and never answered. */
async function silentHost() {
  const sockets = [];
  const host = createServer((socket) => sockets.push(socket.on('error', () => undefined)));
  await once(host.listen(0, '127.0.0.1'), 'listening');
  const stop = () =>
    new Promise((resolve) => (sockets.forEach((each) => each.destroy()), host.close(resolve)));
  onTestFinished(stop);
  return { host, stop, url: `http://127.0.0.1:${host.address().port}/` };
}

test('an invite joins two programs, of which one has an outside signer and changes it', async () => {
  const { url } = await startRelay({ token: 'sesame' });
  const { alice, bob, chat } = await met(url, { token: 'sesame', key: { signer: await signerOf('alice') } });
  const bytes = Buffer.alloc(700_000, 'quince ');
  const [id] = await Promise.all([
    chat.send({ text: '1', approval: true }),
    chat.send({ text: '2', file: { name: 'quince.txt', bytes } }),
    chat.send({ text: '3' }),
  ]);
  await expect.poll(() => alice.heard.toSorted()).toEqual(['1', '2', '3']);
  const [hers] = await alice.user.chats();
  expect((await hers.messages()).map(({ text }) => text)).toEqual(['1', '2', '3']);
  expect(hers).toMatchObject({ id: chat.id, name: 'bob', request: false });
  expect(bytes.equals(await (await hers.messages())[1].file.bytes())).toBe(true);

  await alice.user.replaceKey({ signer: await signerOf('carol') });
  await Promise.all([hers.answer(id, 'approved'), hers.markRead()]);
  await expect.poll(async () => (await chat.messages())[2].stage).toBe('read');
  expect([alice.heard.toSorted(), bob.heard]).toEqual(Array(2).fill(['1', '2', '3', 'answer']));
});

test('what is sent just before closing reaches the relay, and waits there for its receiver', async () => {
  const { url } = await startRelay();
  const { alice, bob, chat } = await met(url);
  await alice.user.disconnect();
  await Promise.all([chat.send({ text: 'goodbye' }), bob.server.close()]);
  expect(alice.heard).toEqual([]);
  await alice.user.connect(url);
  await expect.poll(() => alice.heard).toEqual(['goodbye']);
});

test('a text is announced while the file before it is on its way, and the file is announced after a restart', async () => {
  const relay = await startRelay();
  const start = async () => {
    const server = new Server(await openSqliteStore(path('alice.sqlite')));
    onTestFinished(() => server.close());
    server.addEventListener('message', ({ detail }) => heard.push(detail.text));
    return server;
  };
  const heard = [];
  const [first, bob] = [await start(), await program('bob')];
  const alice = await first.createUser('alice', await keysOf('alice'));
  await alice.connect(relay.url);
  const chat = await bob.user.accept(await alice.invite());
  const { part } = relay.mailboxes;
  relay.mailboxes.part = () => Promise.reject(new Error('Not yet'));
  await chat.send({ text: 'file', file: { name: 'a.bin', bytes: Buffer.alloc(200_000, 'x') } });
  await chat.send({ text: 'text' });
  await expect.poll(() => heard).toEqual(['text']);
  await first.close();

  relay.mailboxes.part = part;
  await (await (await start()).getUser('alice')).connect(relay.url);
  await expect.poll(() => heard).toEqual(['text', 'file']);
});

test('an edit that has not left makes its message wait again', async () => {
  const { chat, bob } = await met((await startRelay()).url);
  const id = await chat.send({ text: 'first' });
  await expect.poll(async () => (await chat.messages())[0].stage).toBe('delivered');
  await bob.user.disconnect();
  await chat.edit(id, 'second');
  expect(await chat.messages()).toMatchObject([{ text: 'second', stage: 'waiting' }]);
});

test('a user reconnects by themselves when the relay comes back', async () => {
  const relay = await startRelay();
  const { alice, chat } = await met(relay.url);
  await relay.stop();
  await chat.send({ text: 'meanwhile' });
  expect((await chat.messages())[0].stage).toBe('waiting');
  await startRelay({ port: Number(new URL(relay.url).port) });
  await expect.poll(() => alice.heard).toEqual(['meanwhile']);
});

test('a stranger is a request until they are accepted, and cannot take a contact’s name', async () => {
  const { url } = await startRelay();
  const { alice, bob, chat, link } = await met(url);
  await chat.send({ text: 'from bob' });
  await expect.poll(() => alice.heard).toEqual(['from bob']);
  const stranger = await program('Bob', await keysOf('carol'));
  const knocking = await stranger.user.accept(link.replace(/\/[0-9a-f]{32}\//, `/${'0'.repeat(32)}/`));
  await knocking.send({ text: 'from a stranger' });
  await expect
    .poll(async () => (await alice.user.chats()).map(({ request }) => request))
    .toEqual([true, false]);
  expect((await alice.user.chat('bob')).id).toBe(chat.id);
  expect(alice.heard).toEqual(['from bob']);

  expect(await alice.user.accept((await alice.user.chats())[0])).toMatchObject({ request: false });
  await expect.poll(() => alice.heard).toEqual(['from bob', 'from a stranger']);
  await expect(alice.user.chat('bob')).rejects.toMatchObject({ code: 'ambiguous-name' });
  const group = await alice.user.createGroup('Crew', [bob.user.id, stranger.user.id]);
  await group.send({ text: 'to all' });
  await expect.poll(() => [bob.heard.at(-1), stranger.heard.at(-1)]).toEqual(['to all', 'to all']);
});

test('connecting says why it failed', async () => {
  const { url } = await startRelay({ token: 'sesame' });
  const { user } = await program('alice');
  const gone = await silentHost();
  await gone.stop();
  await expect(user.invite()).rejects.toMatchObject({ code: 'bad-relay' });
  await expect(user.connect('not an address')).rejects.toMatchObject({ code: 'bad-relay' });
  await expect(user.connect(gone.url)).rejects.toMatchObject({ code: 'relay-unreachable' });
  await expect(user.connect(url, { token: 'barley' })).rejects.toMatchObject({ code: 'relay-refused' });
  const mute = await program('bob', { signer: { ...(await signerOf('bob')), sign: () => undefined } });
  await expect(mute.user.connect(url, { token: 'sesame' })).rejects.toMatchObject({ code: 'signer-failed' });
  await user.connect(url, { token: 'sesame' });
});

test('an attempt that fails leaves the user on the relay that they were on', async () => {
  const { url } = await startRelay({ token: 'sesame' });
  const { alice, chat } = await met(url, { token: 'sesame' });
  await expect(alice.user.connect(url, { token: 'barley' })).rejects.toMatchObject({ code: 'relay-refused' });
  await chat.send({ text: 'still there' });
  await expect.poll(() => alice.heard).toEqual(['still there']);
});

test('a user who has gone to another device is told so', async () => {
  const { url } = await startRelay();
  const [old, fresh] = [await program('alice'), await program('alice')];
  await old.user.connect(url);
  await old.user.disconnect();
  await fresh.user.connect(url);
  await expect(old.user.connect(url)).rejects.toMatchObject({ code: 'not-allowed' });
});

test('an invite that is broken or one’s own is refused', async () => {
  const [alice, bob] = [await program('alice'), await program('bob')];
  await alice.user.connect((await startRelay()).url);
  const link = await alice.user.invite();
  for (const accepting of [
    ...Array.from(link, (_, length) =>
      alice.user.accept(link.slice(0, length).replace(alice.user.id, bob.user.id)),
    ),
    alice.user.accept(link),
  ].map((each) => each.catch(({ code }) => code)))
    expect(await accepting).toBe('bad-invite');
});

test('an invite from another relay leaves each user on their own, also one who is not connected just then', async () => {
  const [hers, his] = [await startRelay({ token: 'sesame' }), await startRelay({ token: 'barley' })];
  const [alice, bob] = [await program('alice'), await program('bob')];
  await alice.user.connect(hers.url, { token: 'sesame' });
  await bob.user.connect(his.url, { token: 'barley' });
  await bob.user.disconnect();
  await (await bob.user.accept(await alice.user.invite())).send({ text: 'from afar' });
  await expect.poll(() => alice.heard).toEqual(['from afar']);
  await (await alice.user.chat('bob')).send({ text: 'and back' });
  await expect.poll(() => bob.heard).toEqual(['from afar', 'and back']);
  expect(await bob.user.invite()).toContain(his.url);
});

test('a relay that says nothing holds up neither other calls nor closing', async () => {
  const { host, url } = await silentHost();
  const { server, user } = await program('alice');
  const connecting = user.connect(url).catch(({ code }) => code);
  await once(host, 'connection');
  expect(await user.sendTextMessage('a note', 'alice')).toBe(true);
  await server.close();
  expect(await connecting).toBe('closed');
});
