import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Server, TextMessage, VoiceMessage } from '../../../src/index.ts';
import { expectUnbrokenChains } from '../../support/chains.ts';
import { edit, edited, seed } from '../../support/mutation.ts';
import { texts, world } from '../../support/world.ts';

function withEdit(envelope, part, change) {
  if (part === 'media') return { ...envelope, media: edited(envelope.media, change) };
  const encoding = part === 'signature' ? 'base64' : 'utf8';
  return { ...envelope, [part]: edited(Buffer.from(envelope[part], encoding), change).toString(encoding) };
}

test('any change to any signed byte is refused', async () => {
  const w = await world();
  await w.bob.sendTextMessage('before', 'alice');
  await w.alice.sendTextMessage('before', 'bob');
  const envelope = await w.envelope(
    new VoiceMessage('alice', 'bob', { bytes: Buffer.from('some audio'), name: 'é.wav' }),
  );
  const part = fc.constantFrom('statement', 'signature', 'body', 'media');
  await fc.assert(
    fc.asyncProperty(
      part,
      edit,
      async (name, change) => !(await w.submit(withEdit(envelope, name, change))).accepted,
    ),
    { seed, numRuns: 1000 },
  );
  for (let at = 0; at < envelope.statement.length; at++) {
    expect((await w.submit(withEdit(envelope, 'statement', { kind: 'flip', at, byte: 1 }))).accepted).toBe(
      false,
    );
  }
  expect((await w.submit(envelope)).accepted).toBe(true);
});

test('any text that is accepted comes back unchanged', async () => {
  const w = await world();
  const text = fc.string({ unit: 'binary', minLength: 1 }).filter((each) => each.trim() !== '');
  const sent = fc.sample(text, { seed, numRuns: 100 });
  for (const each of sent) await w.alice.sendTextMessage(each, 'bob');
  expect(texts(await w.server.getMessages())).toEqual(sent);
});

test('any interleaving of sends gives valid chains', async () => {
  const names = ['alice', 'bob', 'carol'];
  const name = fc.constantFrom(...names);
  const send = fc.record({ from: name, to: name, tab: fc.nat(1), outside: fc.boolean() });
  const property = fc.asyncProperty(
    fc.scheduler(),
    fc.array(send, { minLength: 2, maxLength: 12 }),
    async (scheduler, sends) => {
      const w = await world(names);
      const servers = [w.server, new Server(w.store)];
      // The scheduler decides when each send starts, and when each read and write of the store finishes.
      const direct = { list: w.store.list, get: w.store.get, write: w.store.write };
      for (const [method, run] of Object.entries(direct)) {
        w.store[method] = (...args) =>
          scheduler.schedule(Promise.resolve()).then(() => run.apply(w.store, args));
      }
      const results = await scheduler.waitFor(
        Promise.all(
          sends.map(async ({ from, to, tab, outside }, index) => {
            const server = servers[tab];
            const user = (await server.getUsers())[names.indexOf(from)];
            if (!outside) return user.sendTextMessage(String(index), to);
            const message = new TextMessage(String(index), from, to);
            return server.createMessage(message, await w.signAs(from, await server.statementFor(message)));
          }),
        ),
      );
      Object.assign(w.store, direct);

      // Only an outside signer can lose its place, and only to the same sender in the same chat.
      const rivals = (one) => sends.filter(({ from, to }) => from === one.from && to === one.to).length > 1;
      sends.forEach((one, index) => expect(results[index] || (one.outside && rivals(one))).toBe(true));
      expectUnbrokenChains(await w.store.list('entries'));
      const accepted = results.flatMap((ok, index) => (ok ? [String(index)] : []));
      expect(texts(await w.server.getMessages()).sort()).toEqual(accepted.sort());
    },
  );
  await fc.assert(property, { seed, numRuns: 60 });
});
