import { expect, test } from 'vitest';
import { deleteChat } from '../../src/core/writing/chatDeletion.ts';
import { Choices } from '../../src/server/app/Choices.ts';
import { blank, introduce, linkedTo, program, soon } from '../support/programs.ts';
import { relayHere } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';

const { path } = scratch();

test('pins, the archive, unread marks and nicknames reach linked devices and backups, and nobody else', async () => {
  const { url } = await relayHere(path('relay'));
  const [laptop, bob] = [await program('alice', url), await program('bob', url)];
  await introduce(laptop, bob);
  await laptop.send('bob', 'hello');
  const { id } = laptop.user;
  const [chat, notes] = [(await laptop.user.chat('bob')).id, (await laptop.user.chat('alice')).id];
  const choices = new Choices(laptop.server, id);
  await choices.setPinned(notes, true);
  await choices.setPinned(chat, true);
  await choices.setArchived(chat, true);
  await choices.setMarkedUnread(chat, true);
  await choices.setNickname(bob.user.id, ' Cafe\u0301 man ');
  for (const bad of ['a\u202Eb', 'x'.repeat(65), '\u200B'])
    await expect(choices.setNickname(bob.user.id, bad)).rejects.toMatchObject({ code: 'invalid-username' });
  const { archived } = await laptop.row();
  expect(Object.values(archived[chat])).toContain(1);
  const chosen = {
    pinned: [notes],
    markedUnread: [chat],
    archived,
    nicknames: { [bob.user.id]: 'Café man' },
  };

  const phone = await linkedTo(laptop, url);
  await soon(phone.row).toMatchObject(chosen);
  await deleteChat(laptop.core, id, { chat: notes, peer: id, last: '' });
  const restored = blank();
  await restored.server.restore(await laptop.server.backup('a long passphrase'), 'a long passphrase');
  expect(await restored.core.directory.row(id)).toMatchObject({ ...chosen, deleted: { [notes]: '' } });

  await phone.send('bob', 'again');
  await soon(() => bob.texts('alice')).toEqual(['hello', 'again']);
  expect(JSON.stringify(await bob.core.directory.rows())).not.toMatch(/Café|pinned|archived|markedUnread/);

  await new Choices(phone.server, id).setNickname(bob.user.id, ' ');
  await soon(async () => (await laptop.row()).nicknames).toEqual({});
});
