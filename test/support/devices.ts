import { expect, onTestFinished } from 'vitest';
import { viewOf } from '../../src/core/reading/groups.ts';
import { readStages, stageOf } from '../../src/core/reading/stages.ts';
import { readBefore } from '../../src/core/reading/timeline.ts';
import { CORE } from '../../src/core/stored/Core.ts';
import { deliver } from '../../src/core/writing/sending.ts';
import { Server } from '../../src/index.ts';
import { chatId } from '../../src/messages/chain.ts';
import { inWords } from '../../src/messages/inWords.ts';
import { makeInvite } from '../../src/sync/inviteLink.ts';
import { acceptInvite, fetchCard } from '../../src/sync/invites.ts';
import { startSync } from '../../src/sync/startSync.ts';
import { openSocket } from './relay.ts';
import { keysOf, text } from './world.ts';

export const eventually = (read, timeout = 40_000) => expect.poll(read, { timeout, interval: 100 });

/** One person on a device of their own. `to` is another device's person, or a group's id. */
export async function device(
  name,
  relay,
  { fill = undefined, keys = name, push = undefined, dial = openSocket } = {},
) {
  const server = new Server();
  const core = server[CORE];
  await (fill ? fill(core) : server.createUser(name, await keysOf(keys)));
  const { id } = (await core.directory.rows()).find(({ local }) => local);
  const me = { id, name };
  const chatWith = (to) => (typeof to === 'string' ? to : chatId(id, to.id));
  let sync;

  async function items(to) {
    const view = await viewOf(core, chatWith(to), id);
    const all = [];
    for (let page; page?.first !== 1; all.unshift(...page.items))
      page = await readBefore(core, view, page?.first);
    return all;
  }

  const self = {
    ...me,
    server,
    core,
    relay: { url: relay.url, token: relay.token },
    status: undefined,
    chatWith,
    items,
    route: (to) => ({
      from: me,
      to: typeof to === 'string' ? { id: to, name: 'group', roster: null } : { id: to.id, name: to.name },
    }),
    post: (to, payload) =>
      deliver(core, self.route(to), () => (typeof payload === 'string' ? text(payload) : payload)),
    sees: async (to) =>
      (await items(to)).map((item) =>
        item.thread && item.verdict.findings.length === 0
          ? inWords({ ...item.verified, content: item.thread.content }) +
            (item.verified.dispute ? ' (disputed)' : '')
          : 'GAP OR FAILURE',
      ),
    async stage(to) {
      const last = (await items(to)).at(-1);
      return stageOf(
        await readStages(core, await viewOf(core, chatWith(to), id), id),
        last,
        last.verified.statement,
        true,
      );
    },
    relation: async (other) => (await core.directory.row(id)).contacts[other.id],
    start() {
      sync = startSync(core, {
        defaultRelay: self.relay,
        openSocket: dial,
        push,
        onStatus: (_, status) => (self.status = status),
      });
    },
    async online() {
      self.start();
      await eventually(() => self.status?.state).toBe('connected');
    },
    flush: () => sync.flush(),
    offline: () => sync?.stop(),
    async open(invite) {
      await acceptInvite(core, id, invite, await fetchCard(invite, openSocket), self.relay);
    },
    invite: (options) => makeInvite(core, id, self.relay, options),
  };
  onTestFinished(self.offline);
  await self.online();
  return self;
}

export async function connect(inviter, guest) {
  await guest.open(await inviter.invite());
  await eventually(() => inviter.relation(guest)).toBe('accepted');
}

export async function pair(relay, other = relay) {
  const [alice, bob] = await Promise.all([device('alice', relay), device('bob', other)]);
  await connect(alice, bob);
  return { alice, bob };
}
