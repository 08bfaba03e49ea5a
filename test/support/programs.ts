import { expect, onTestFinished } from 'vitest';
import { CORE } from '../../src/core/stored/Core.ts';
import { Server } from '../../src/index.ts';
import { keysOf } from './world.ts';

export const soon = (read) => expect.poll(read, { timeout: 40_000, interval: 100 });

/** A device that is driven through the public library. */
export function blank(store = undefined) {
  const server = new Server(store);
  onTestFinished(() => server.close());
  const self = {
    server,
    core: server[CORE],
    user: undefined,
    items: async (to) => (await self.user.chat(to)).messages({ limit: 1000 }),
    texts: async (to) => (await self.items(to).catch(() => [])).flatMap(({ text }) => text ?? []),
    send: async (to, text, more = {}) => (await self.user.chat(to)).send({ text, ...more }),
    row: () => self.core.directory.row(self.user.id),
  };
  return self;
}

export async function program(name, url, store = undefined) {
  const self = blank(store);
  self.user = await self.server.createUser(name, await keysOf(name));
  await self.user.connect(url);
  return self;
}

export async function introduce(inviter, guest) {
  await guest.user.accept(await inviter.user.invite());
  await soon(async () => (await inviter.row()).contacts[guest.user.id]).toBe('accepted');
}

/** Another device for the same user, once all has come over. */
export async function linkedTo(old, url, name = 'Phone') {
  const self = blank();
  const { link, code, user } = await self.server.requestLink(url, { name });
  await old.user.linkDevice(link, code);
  self.user = await user;
  self.id = (await self.user.devices()).find(({ current }) => current).id;
  return self;
}
