import { expect, onTestFinished, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/relay/Mailboxes.ts';
import { SqliteMailboxes } from '../../src/relay/SqliteMailboxes.ts';
import { scratch } from '../support/tools.ts';

const { path } = scratch();
const fresh = () => crypto.randomUUID();
const someone = (address = fresh()) => ({ user: fresh(), address });
const [TEXT, PART, CHUNK] = [3000, 64_000, 258_000].map((size) => Buffer.alloc(size));
const STORED = expect.any(Number);
const SMALL_RELAY = { storage: 10_000_000 };

function open(limits = {}) {
  const mailboxes = new SqliteMailboxes(path(fresh()), { ...DEFAULT_LIMITS, ...limits });
  onTestFinished(() => mailboxes.close());
  return {
    mailboxes,
    put: mailboxes.put.bind(mailboxes),
    part: ({ user, address }, index) =>
      mailboxes.putPart({ owner: user, parcel: 'parcel', index }, PART, address),
    async newUser() {
      const id = fresh();
      await mailboxes.putCard(id, 'card');
      return id;
    },
  };
}

/** Tries something many times at once, and gives how often it worked and the last answer. */
async function flood(count, attempt) {
  const results = await Promise.all(Array.from({ length: count }, (_, index) => attempt(index)));
  return { stored: results.filter((result) => typeof result !== 'string').length, last: results.at(-1) };
}

test('with the defaults, a user leaves a parcel of 100 MB, and still writes to a group of 256', async () => {
  const { put, part, newUser } = open();
  const from = someone();
  const members = await Promise.all(Array.from({ length: 255 }, newUser));
  expect((await flood(1600, (index) => part(from, index))).stored).toBe(1600);
  expect((await flood(4 * 255, (index) => put(members[index % 255], TEXT, from))).stored).toBe(4 * 255);
});

test('a mailbox stays open when one sender floods it, and when any number of keys at a few addresses do', async () => {
  const { put, newUser } = open({ mailbox: 500 });
  const [victim, stranger] = [await newUser(), someone()];
  expect(await flood(500, () => put(victim, TEXT, stranger))).toEqual({ stored: 100, last: 'mailbox-full' });
  expect((await flood(500, () => put(victim, TEXT, someone(stranger.address)))).stored).toBe(100);
  for (let count = 0; count < 20; count++)
    await flood(300, () => put(victim, TEXT, someone(`address ${count}`)));
  expect(await put(victim, TEXT, someone())).toEqual(STORED);
});

test('a store stays open to texts and files when any number of keys at a few addresses flood it', async () => {
  const { put, part, newUser } = open({ storage: 30_000_000 });
  const boxes = await Promise.all(Array.from({ length: 50 }, newUser));
  const lasts = [];
  for (const address of ['one', 'two', 'three', 'four', 'five']) {
    lasts.push((await flood(200, () => part(someone(address), 0))).last);
    await flood(400, (index) => put(boxes[index % 50], Buffer.alloc(30_000), someone(address)));
  }
  expect([lasts[0], lasts.at(-1)]).toEqual(['address-full', 'relay-full']);
  const [to, from] = [await newUser(), someone()];
  expect([await put(to, TEXT, from), await put(to, CHUNK, from)]).toEqual([STORED, STORED]);
});

test('on a small relay, a file for someone absent leaves room for texts and for other files, its sender’s too', async () => {
  const { put, part, newUser } = open(SMALL_RELAY);
  const [absent, present, from] = [await newUser(), await newUser(), someone()];
  expect((await flood(300, (index) => part(from, index))).last).toBe('sender-full');
  expect((await flood(80, () => put(absent, CHUNK, from))).last).toBe('mailbox-full');
  expect([await put(absent, TEXT, from), await put(present, TEXT, from)]).toEqual([STORED, STORED]);
  const neighbour = someone(from.address);
  expect((await flood(10, (index) => part(neighbour, index))).stored).toBe(10);
  expect(await put(present, CHUNK, someone())).toEqual(STORED);
});

test.each([1_000_000, 10_000_000])(
  'a file larger than a relay of %i bytes gets through as it is collected',
  async (storage) => {
    const { mailboxes, put, newUser } = open({ storage });
    const [to, from] = [await newUser(), someone()];
    for (let chunks = 0; chunks < 50;) {
      const { stored } = await flood(8, () => put(to, CHUNK, from));
      expect(stored).toBeGreaterThan(0);
      chunks += stored;
      await mailboxes.remove(to, await put(to, TEXT, from));
    }
  },
);

test('texts that wait for absent people do not keep their sender from writing to someone who collects', async () => {
  const { mailboxes, put, newUser } = open(SMALL_RELAY);
  const [absent, present, from] = [await newUser(), await newUser(), someone()];
  expect((await flood(900, () => put(absent, TEXT, from))).last).toBe('sender-full');
  const seq = await put(present, TEXT, from);
  expect([seq, await put(present, TEXT, from)]).toEqual([STORED, 'sender-full']);
  await mailboxes.remove(present, seq);
  expect(await put(present, TEXT, from)).toEqual(STORED);
});

test('mail to ids that have no card takes a tenth of a share, however small its envelopes', async () => {
  const { put, newUser } = open(SMALL_RELAY);
  const from = someone();
  expect(await flood(500, () => put(fresh(), Buffer.alloc(0), from))).toEqual({
    stored: 200,
    last: 'unknown-receiver',
  });
  expect((await flood(500, () => put(fresh(), Buffer.alloc(0), someone(from.address)))).stored).toBe(133);
  expect([await put(await newUser(), TEXT, from), await put(fresh(), TEXT, someone())]).toEqual([
    STORED,
    STORED,
  ]);
});
