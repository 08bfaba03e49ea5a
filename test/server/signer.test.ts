import { expect, onTestFinished, test, vi } from 'vitest';
import { Server, verifyProof } from '../../src/index.ts';
import { signerOf } from '../support/signer.ts';
import { keysOf, world } from '../support/world.ts';

async function withSigner() {
  const w = await world(['bob']);
  const signer = await signerOf('alice');
  const alice = await w.server.createUser('alice', { signer });
  return { ...w, signer, alice, chat: await alice.chat('bob') };
}

async function expectSound(chat, ...names) {
  const trust = await Promise.all(names.map(async (name) => (await keysOf(name)).publicKey));
  const verdict = await verifyProof(await chat.exportProof(), { trust });
  expect(verdict).toMatchObject({ integrity: 'intact', trust: 'trusted' });
  expect(verdict.findings.map(({ code }) => code)).not.toContain('forked');
}

test('an outside signer signs messages, receipts and proofs, and no private key is stored', async () => {
  const { alice, bob, chat, store } = await withSigner();
  expect(await alice.sendTextMessage('hello', 'bob')).toBe(true);
  await bob.sendTextMessage('hello yourself', 'alice');
  await chat.markRead();
  expect((await (await bob.chat('alice')).messages())[1].stage).toBe('read');
  await expectSound(chat, 'alice', 'bob');
  expect((await store.get('users', alice.id)).privateKey).toBeUndefined();
});

test.each([
  ['throws', () => JSON.parse('{')],
  ['rejects', () => Promise.reject(new Error('The token is not plugged in'))],
  ['gives nothing', () => undefined],
  ['gives text', () => 'c2lnbmF0dXJl'],
  ['gives other bytes', () => new Uint8Array(256)],
  ['uses another key', async (bytes) => (await signerOf('bob')).sign(bytes)],
  ['uses another salt', async (bytes) => (await signerOf('alice', 20)).sign(bytes)],
  ['changes what it was given', async (bytes) => (await signerOf('alice')).sign(bytes.fill(65))],
])('a signer that %s is refused, and the chain goes on', async (_, faulty) => {
  const { alice, signer, chat, codes } = await withSigner();
  await chat.send({ text: 'before' });
  const { sign } = signer;
  signer.sign = faulty;
  await expect(chat.send({ text: 'lost' })).rejects.toMatchObject({ code: 'signer-failed' });
  await expect(chat.exportProof()).rejects.toMatchObject({ code: 'signer-failed' });
  expect(await alice.sendTextMessage('lost', 'bob')).toBe(false);
  expect(codes()).toEqual(['signer-failed', 'signer-failed']);
  signer.sign = sign;
  await chat.send({ text: 'after' });
  expect((await chat.messages()).map(({ text }) => text)).toEqual(['before', 'after']);
  await expectSound(chat, 'alice');
});

test('a signer that takes too long is given up, and its late signature is not used', async () => {
  const { signer, chat } = await withSigner();
  const { sign } = signer;
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  let finish;
  signer.sign = (bytes) => {
    vi.runOnlyPendingTimers();
    return new Promise((resolve) => (finish = () => resolve(sign(bytes))));
  };
  await expect(chat.send({ text: 'late' })).rejects.toMatchObject({ code: 'signer-failed' });
  vi.useRealTimers();
  signer.sign = sign;
  finish();
  await chat.send({ text: 'next' });
  expect((await chat.messages()).map(({ text }) => text)).toEqual(['next']);
});

test('after a restart the user reads without the signer, and signs once the right one is given', async () => {
  const { store, signer, chat } = await withSigner();
  await chat.send({ text: 'before' });
  const server = new Server(store);
  const again = await (await server.getUser('alice')).chat('bob');
  expect(await again.messages()).toHaveLength(1);
  await expect(again.send({ text: 'after' })).rejects.toMatchObject({ code: 'no-private-key' });
  await expect(server.getUser('alice', { signer: await signerOf('bob') })).rejects.toMatchObject({
    code: 'wrong-key',
  });
  await server.getUser('alice', { signer });
  await again.send({ text: 'after' });
});

test('their key is replaced only by one that is given', async () => {
  const { alice, chat, store } = await withSigner();
  await chat.send({ text: 'before' });
  await expect(alice.replaceKey()).rejects.toMatchObject({ code: 'invalid-argument' });
  await alice.replaceKey({ signer: await signerOf('carol') });
  await chat.send({ text: 'after' });
  await expectSound(chat, 'carol');
  expect((await store.get('users', alice.id)).privateKey).toBeUndefined();
});

test('a backup brings back stored keys and history, fires no event, and leaves a signer to be given again', async () => {
  const { server, signer, chat } = await withSigner();
  await chat.send({ text: 'kept' });
  const bytes = new Uint8Array(await (await server.backup('correct horse')).arrayBuffer());
  const fresh = new Server();
  const heard = [];
  fresh.addEventListener('message', ({ detail }) => heard.push(detail.text));
  const restoring = fresh.restore(bytes, 'correct horse');
  bytes.fill(0);
  const [, alice, bob] = await Promise.all([
    restoring,
    fresh.getUser('alice', { signer }),
    fresh.getUser('bob'),
  ]);
  await Promise.all([alice.sendTextMessage('one', 'bob'), bob.sendTextMessage('two', 'alice')]);
  expect((await fresh.getMessages()).map((message) => message.getText())).toEqual(['kept', 'one', 'two']);
  expect(heard).toEqual(['one', 'two']);
});
