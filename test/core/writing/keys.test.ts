import { beforeEach, describe, expect, test } from 'vitest';
import { CORE } from '../../../src/core/stored/Core.ts';
import { changeKey } from '../../../src/core/writing/keyChanges.ts';
import { removeUser } from '../../../src/core/writing/removal.ts';
import { safetyNumber } from '../../../src/crypto/safetyNumber.ts';
import { Server, TextMessage, User } from '../../../src/index.ts';
import { expectUnbrokenChains } from '../../support/chains.ts';
import { keysOf, texts, world } from '../../support/world.ts';

let w;
const next = await keysOf('alice, later');
beforeEach(async () => {
  w = await world();
  await w.alice.sendTextMessage('before', 'bob');
});

test('after a rotation old messages verify, the chain goes on, and the old key signs nothing', async () => {
  await changeKey(w.core, w.party('alice'), { next });
  expect(await w.alice.sendTextMessage('after', 'bob')).toBe(true);
  const old = new User('alice', (await keysOf('alice')).privateKey, w.server);
  expect(await old.sendTextMessage('stale', 'bob')).toBe(false);
  expect(await old.sendTextMessage('stale', 'carol')).toBe(false);
  const message = new TextMessage('outside', 'alice', 'bob');
  expect(
    await w.server.createMessage(message, await w.signAs('alice', await w.server.statementFor(message))),
  ).toBe(false);
  expect(w.codes()).toEqual(Array(3).fill('key-retired'));
  expect(texts(await w.server.getMessages())).toEqual(['before', 'after']);
  expect(expectUnbrokenChains(await w.store.list('entries'))).toEqual([2]);
  expect((await w.server.getPublicKeys()).get('alice')).toBe(next.publicKey);
});

test('a retired key, or another user’s, cannot be taken up', async () => {
  await changeKey(w.core, w.party('alice'), { next });
  for (const name of ['alice', 'bob']) {
    await expect(changeKey(w.core, w.party('alice'), { next: await keysOf(name) })).rejects.toMatchObject({
      code: 'key-taken',
    });
  }
});

test('a key revoked for good is deleted, and what it stood by still verifies', async () => {
  await changeKey(w.core, w.party('alice'), { revoke: w.ids.alice });
  expect(await w.alice.sendTextMessage('after', 'bob')).toBe(false);
  expect(w.codes()).toEqual(['key-retired']);
  expect((await w.store.get('users', w.ids.alice)).privateKey).toBeUndefined();
  expect(texts(await w.server.getMessages())).toEqual(['before']);
});

test('an earlier key that is revoked later stands only by what it signed', async () => {
  await changeKey(w.core, w.party('alice'), { next });
  await w.alice.sendTextMessage('after', 'bob');
  await changeKey(w.core, w.party('alice'), { revoke: w.ids.alice });
  const [{ keyring }] = await w.core.directory.all();
  expect(keyring.keys.map(({ fingerprint }) => keyring.status(fingerprint))).toEqual(['revoked', 'current']);
  expect(keyring.recordsOf(w.ids.alice).map(({ standsBy }) => standsBy[0].seq)).toEqual([1, 1]);
  expect(await w.alice.sendTextMessage('still here', 'bob')).toBe(true);
});

test('a safety number is the same from both sides, and changes with either key', () => {
  const number = safetyNumber(w.ids.alice, w.ids.bob);
  expect(number.join(' ')).toMatch(/^(\d{5} ){11}\d{5}$/);
  expect(safetyNumber(w.ids.bob, w.ids.alice)).toEqual(number);
  expect(safetyNumber(w.ids.alice, w.ids.carol)).not.toEqual(number);
});

test('a passphrase replaces the device key, and nothing opens while locked', async () => {
  await w.core.vault.setPassphrase({ next: 'caf\u00E9 au lait' });
  expect(Object.keys((await w.store.get('settings', 'vault')).value)).toEqual(['scrypt', 'dataKey']);
  w.core.lock();
  expect(await w.alice.sendTextMessage('locked', 'bob')).toBe(false);
  expect(w.codes()).toEqual(['locked']);
  await expect(w.server.getMessages()).rejects.toMatchObject({ code: 'locked' });
  await expect(w.core.vault.unlock('wrong')).rejects.toMatchObject({ code: 'wrong-passphrase' });
  await expect(w.core.vault.setPassphrase({ current: 'wrong' })).rejects.toMatchObject({
    code: 'wrong-passphrase',
  });

  await w.core.vault.setPassphrase({ current: 'cafe\u0301 au lait', next: 'second one' });
  const elsewhere = new Server(w.store);
  await expect(elsewhere[CORE].vault.unlock('café au lait')).rejects.toMatchObject({
    code: 'wrong-passphrase',
  });
  await elsewhere[CORE].vault.unlock('second one');
  expect(texts(await elsewhere.getMessages())).toEqual(['before']);
  await w.core.vault.setPassphrase({ current: 'second one' });
  expect(texts(await new Server(w.store).getMessages())).toEqual(['before']);
});

describe('removing a user', () => {
  test('deletes their key and frees their name, but takes no evidence from others', async () => {
    await removeUser(w.core, w.ids.alice);
    expect((await w.server.getUsers()).map((user) => user.getUsername())).toEqual(['bob', 'carol']);
    expect((await w.store.get('users', w.ids.alice)).privateKey).toBeUndefined();
    expect(await w.alice.sendTextMessage('gone', 'bob')).toBe(false);
    expect(await (await w.server.createUser('alice', next)).sendTextMessage('someone new', 'bob')).toBe(true);
    expect(texts(await w.server.getAllMessagesTo('bob'))).toEqual(['before', 'someone new']);
  });

  test('deletes a chat, with its media, once nobody in it is left', async () => {
    await w.bob.sendVoiceMessage('alice');
    for (const name of ['alice', 'bob']) await removeUser(w.core, w.ids[name]);
    const counts = await Promise.all(
      ['users', 'entries', 'media', 'chats'].map((table) => w.store.count(table)),
    );
    expect(counts).toEqual([1, 0, 0, 0]);
  });

  test('can be undone with their key', async () => {
    await removeUser(w.core, w.ids.alice);
    await (await w.server.createUser('alice', await keysOf('alice'))).sendTextMessage('back', 'bob');
    expect(expectUnbrokenChains(await w.store.list('entries'))).toEqual([2]);
  });
});
