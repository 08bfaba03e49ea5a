import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { listRefusals } from '../../../src/core/stored/refusals.ts';
import { TextMessage, User, VoiceMessage } from '../../../src/index.ts';
import { expectUnbrokenChains } from '../../support/chains.ts';
import { lacks, scratch } from '../../support/tools.ts';
import { keysOf, texts, world } from '../../support/world.ts';

let w;
let message;
beforeEach(async () => {
  w = await world();
  vi.setSystemTime('2030-01-01T00:00:00Z');
  message = new TextMessage('pay 10', 'alice', 'bob');
});
afterEach(() => vi.useRealTimers());

const signed = async (what = message, by = 'alice') => w.signAs(by, await w.server.statementFor(what));

async function expectRefusal(code, attempt) {
  const before = await w.store.list('entries');
  const result = await attempt();
  expect(result.accepted ?? result).toBe(false);
  expect(w.codes().at(-1)).toBe(code);
  expect((await listRefusals(w.store))[0].code).toBe(code);
  expect(await w.store.list('entries')).toEqual(before);
}

test('a statement is one line of canonical JSON with the documented fields', async () => {
  await w.bob.sendTextMessage('hello', 'alice');
  const [earlier] = await w.store.list('entries');
  const { statement, body } = await w.envelope(message);
  const { device } = JSON.parse(statement);
  expect(body).toMatch(/^\{"salt":"[0-9a-f]{32}","text":"pay 10"\}$/);
  expect(statement).toBe(
    `{"body":"${createHash('sha256').update(body).digest('hex')}","device":"${device}",` +
      `"from":{"id":"${w.ids.alice}","name":"alice"},"key":"${w.ids.alice}","prev":null,"seen":["${earlier.id}"],` +
      `"seq":1,"time":"2030-01-01T00:00:00.000Z","to":{"id":"${w.ids.bob}","name":"bob"},"type":"text","v":"countersign/1"}`,
  );
});

describe('the Server refuses, with its own reason,', () => {
  test('an unknown sender', async () => {
    const mallory = new User('mallory', (await keysOf('mallory')).privateKey, w.server);
    await expectRefusal('unknown-sender', () => mallory.sendTextMessage('hi', 'bob'));
    const stranger = { from: { id: 'a'.repeat(64), name: 'alice' } };
    await expectRefusal('unknown-sender', async () => w.submit(await w.envelope(message, stranger)));
  });

  test('an unknown receiver', async () => {
    await expectRefusal('unknown-receiver', () => w.alice.sendTextMessage('hi', 'nobody'));
    const renamed = { to: { id: w.ids.bob, name: 'carol' } };
    await expectRefusal('unknown-receiver', async () => w.submit(await w.envelope(message, renamed)));
  });

  test('another user’s key', async () => {
    const impostor = new User('alice', (await keysOf('bob')).privateKey, w.server);
    await expectRefusal('wrong-key', () => impostor.sendTextMessage('hi', 'carol'));
    await expectRefusal('wrong-key', async () =>
      w.server.createMessage(message, await signed(message, 'bob')),
    );
    expect(w.rejections.at(-1)).toMatchObject({
      sender: 'alice',
      receiver: 'bob',
      message: expect.stringContaining('“bob”'),
    });
  });

  test('a changed body', async () => {
    const signature = await signed();
    await expectRefusal('body-changed', () =>
      w.server.createMessage(new TextMessage('pay 99', 'alice', 'bob'), signature),
    );
    const envelope = await w.envelope(message);
    await expectRefusal('body-changed', () =>
      w.submit({ ...envelope, body: envelope.body.replace('pay 10', 'pay 99') }),
    );
  });

  test('a changed receiver', async () => {
    const signature = await signed();
    await expectRefusal('receiver-changed', () =>
      w.server.createMessage(new TextMessage('pay 10', 'alice', 'carol'), signature),
    );
  });

  test('a changed time', async () => {
    const signature = await signed();
    vi.setSystemTime('2030-01-01T00:00:00.001Z');
    await expectRefusal('time-changed', () =>
      w.server.createMessage(new TextMessage('pay 10', 'alice', 'bob'), signature),
    );
  });

  test('a stored message’s signature under other words', async () => {
    await w.alice.sendTextMessage('pay 1', 'bob');
    const [{ signature }] = await w.store.list('entries');
    await expectRefusal('body-changed', () => w.server.createMessage(message, signature));
  });

  test('a signature over the name alone', async () => {
    await expectRefusal('name-only-signature', async () =>
      w.server.createMessage(message, await w.signAs('alice', 'alice')),
    );
  });

  test('a replay, of the newest message or an older one', async () => {
    const signature = await signed();
    expect(await w.server.createMessage(message, signature)).toBe(true);
    await expectRefusal('replay', () => w.server.createMessage(message, signature));
    await w.alice.sendTextMessage('later', 'bob');
    await expectRefusal('replay', async () => w.server.createMessage(message, await signed()));
    const [listed] = await w.server.getMessages();
    await expectRefusal('replay', () => w.server.createMessage(listed, signature));
  });

  test('a fork, until the message is signed anew', async () => {
    const signature = await signed();
    await w.alice.sendTextMessage('took its place', 'bob');
    await expectRefusal('fork', () => w.server.createMessage(message, signature));
    await expectRefusal('fork', async () => w.submit(await w.envelope(message, { prev: 'f'.repeat(64) })));
    expect(await w.server.createMessage(message, await signed())).toBe(true);
  });

  test('a statement that follows what has not arrived', async () => {
    const unknown = 'f'.repeat(64);
    await expectRefusal('gap', async () => w.submit(await w.envelope(message, { seq: 2, prev: unknown })));
    await expectRefusal('gap', async () => w.submit(await w.envelope(message, { seen: [unknown] })));
  });

  test('a signature that is not one', async () => {
    for (const signature of ['', 'AAAA', undefined, await w.signAs('mallory', 'x')]) {
      await expectRefusal('bad-signature', () => w.server.createMessage(message, signature));
    }
  });

  test('a well-signed statement that is not canonical or not well formed', async () => {
    const envelope = await w.envelope(message);
    const { statement: good } = envelope;
    for (const statement of [
      `${good}\n`,
      good.replace('"seq":1', '"seq":1.0'),
      good.replace('{', '{"seq":2,'),
    ]) {
      await expectRefusal('malformed-statement', async () =>
        w.submit({ ...envelope, statement, signature: await w.signAs('alice', statement) }),
      );
    }
    for (const change of [
      { v: 'countersign/2' },
      { extra: 1 },
      { time: '2030-02-30T00:00:00.000Z' },
      { seq: 2 },
    ]) {
      await expectRefusal('malformed-statement', async () => w.submit(await w.envelope(message, change)));
    }
  });

  test('swapped or missing audio', async () => {
    const envelope = await w.envelope(new VoiceMessage('alice', 'bob', new Uint8Array([1, 2, 3])));
    await expectRefusal('media-changed', () => w.submit({ ...envelope, media: new Uint8Array([1, 2, 4]) }));
    await expectRefusal('media-missing', () => w.submit({ ...envelope, media: undefined }));
  });
});

test('a statement signed outside is accepted although other people’s messages arrived meanwhile', async () => {
  const signature = await signed();
  await w.bob.sendTextMessage('meanwhile', 'alice');
  await w.carol.sendTextMessage('elsewhere', 'alice');
  await w.server.statementFor(message);
  expect(await w.server.createMessage(message, signature)).toBe(true);
  expect(texts(await w.server.getChat('alice', 'bob'))).toEqual(['meanwhile', 'pay 10']);
  expect(expectUnbrokenChains(await w.store.list('entries'))).toEqual([1, 1, 1]);
});

test('asking twice gives the same statement, and asking for a stranger’s is an error', async () => {
  expect(await w.server.statementFor(message)).toBe(await w.server.statementFor(message));
  await expect(w.server.statementFor(new TextMessage('x', 'nobody', 'bob'))).rejects.toMatchObject({
    code: 'unknown-sender',
  });
});

test('only the last 200 refusals are kept', async () => {
  for (let count = 0; count < 205; count++) await w.alice.sendTextMessage('hi', `nobody ${count}`);
  const kept = await w.store.list('refusals');
  expect([kept.length, kept[0].receiver]).toEqual([200, 'nobody 5']);
});

describe.skipIf(lacks('openssl'))('with openssl as the outside signer', () => {
  const { path, run } = scratch();

  async function opensslSignature(salt) {
    writeFileSync(path('key.pem'), (await keysOf('alice')).privateKey);
    const options = ['-sigopt', 'rsa_padding_mode:pss', '-sigopt', `rsa_pss_saltlen:${salt}`];
    const input = await w.server.statementFor(message);
    return run('openssl', ['dgst', '-sha256', ...options, '-sign', 'key.pem'], { input }).toString('base64');
  }

  test('salt 32 is accepted', async () => {
    expect(await w.server.createMessage(message, await opensslSignature(32))).toBe(true);
  });

  test.each([
    ['max', 'wrong-salt-length'],
    [20, 'wrong-salt-length'],
    [31, 'bad-signature'],
  ])('salt %s is refused with a hint that names salt 32', async (salt, code) => {
    await expectRefusal(code, async () => w.server.createMessage(message, await opensslSignature(salt)));
    expect(w.rejections[0].message).toContain('salt 32');
  });
});
