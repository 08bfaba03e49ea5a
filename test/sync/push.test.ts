import { expect, test } from 'vitest';
import { setRelation, updateUser } from '../../src/core/identity/choices.ts';
import { DEFAULT_LIMITS } from '../../src/relay/Mailboxes.ts';
import { SqliteMailboxes } from '../../src/relay/SqliteMailboxes.ts';
import { findPushed } from '../../src/server/app/findPushed.ts';
import { connect, device, eventually } from '../support/devices.ts';
import { pushTime } from '../support/pushing.ts';
import { pushService } from '../support/pushService.ts';
import { relayHere } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';

const { path } = scratch();
const HOUR = 3_600_000;

/** Stands in for a browser's Push API. */
function browserOf(service) {
  let [target, tell] = [undefined, () => {}];
  const browser = {
    allowed: true,
    state: undefined,
    target: async (_, key) => (browser.allowed ? (target ??= service.subscribe(key)) : undefined),
    watch: (listener) => ((tell = listener), () => (tell = () => {})),
    onState: (_, state) => (browser.state = state),
    allow: (allowed) => ((browser.allowed = allowed), tell()),
  };
  return browser;
}

async function scene() {
  const [service, time] = [await pushService(), pushTime()];
  const mailboxes = new SqliteMailboxes(path(crypto.randomUUID()), DEFAULT_LIMITS);
  const relay = await time.relayOn(mailboxes, { hosts: [service.origin] });
  const browser = browserOf(service);
  const [alice, bob] = await Promise.all([device('alice', relay), device('bob', relay, { push: browser })]);
  await connect(alice, bob);
  await eventually(() => browser.state).toEqual({ state: 'on' });
  return {
    ...{ relay, browser, alice, bob },
    stored: async () => JSON.parse((await mailboxes.pushes.get('subscription', bob.id)) ?? '{}').subscription,
    /** Where the pushes lead that all of the sender's doings so far have raised. */
    async pushedBy(sender) {
      await sender.flush();
      await time.pass(HOUR);
      return Promise.all(service.pushes.splice(0).map(({ payload }) => findPushed(bob.server, payload.tag)));
    },
  };
}

test('a message wakes a closed app and leads to its chat, and receipts, reactions and edits do not', async () => {
  const { relay, alice, bob, pushedBy } = await scene();
  await bob.post(alice, 'Tea?');
  await eventually(() => alice.sees(bob)).toEqual(['Tea?']);
  await bob.offline();
  const chat = await (await alice.server.getUser('alice')).chat(bob.id);
  await chat.markRead();
  await chat.react((await chat.messages())[0].id, '👍');
  expect(await pushedBy(alice)).toEqual([]);
  expect(await relay.mailboxes.read(bob.id, 0, { count: 1, bytes: 1e6 })).toHaveLength(1);

  const id = await chat.send({ text: 'Yes' });
  expect(await pushedBy(alice)).toEqual([{ user: bob.id, peer: alice.id }]);
  await chat.edit(id, 'Yes, please');
  expect(await pushedBy(alice)).toEqual([]);
});

test('a push leads to a group once that has arrived', async () => {
  const { alice, bob, pushedBy } = await scene();
  await bob.offline();
  const group = await (await alice.server.getUser('alice')).createGroup('Tea', [bob.id]);
  expect(await pushedBy(alice)).toEqual([undefined]);
  await bob.online();
  await eventually(() => bob.sees(group.id)).toHaveLength(1);
  await bob.offline();
  await group.send({ text: 'Tea?' });
  expect(await pushedBy(alice)).toEqual([{ user: bob.id, peer: group.id }]);
});

test('the relay hears of muting, of blocking and of the end of consent', async () => {
  const { browser, alice, bob, stored, pushedBy } = await scene();
  await updateUser(bob.core, bob.id, () => ({ muted: [bob.chatWith(alice)] }));
  await eventually(async () => (await stored()).muted).toHaveLength(1);
  await bob.offline();
  await alice.post(bob, 'Tea?');
  expect(await pushedBy(alice)).toEqual([]);

  await bob.online();
  await setRelation(bob.core, bob.id, alice.id, 'blocked');
  await eventually(async () => (await stored()).blocked).toEqual([alice.id.slice(0, 16)]);
  browser.allow(false);
  await eventually(() => browser.state).toEqual({ state: 'off' });
  expect(await stored()).toBeUndefined();
});

test('a relay’s refusal is passed on in its words', async () => {
  const mailboxes = new SqliteMailboxes(path('unlisted'), DEFAULT_LIMITS);
  const browser = browserOf(await pushService());
  await device('bob', await pushTime().relayOn(mailboxes, { hosts: [] }), { push: browser });
  await eventually(() => browser.state).toEqual({
    state: 'failed',
    detail: expect.stringContaining('does not know this browser’s push service'),
  });
});

test('a relay that cannot push is not asked to', async () => {
  const browser = browserOf(await pushService());
  const relay = await relayHere(path('without'));
  await device('bob', relay, { push: browser });
  await eventually(() => browser.state).toEqual({ state: 'unsupported' });
  expect(relay.log).toEqual([]);
});
