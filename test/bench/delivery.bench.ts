import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { readChat } from '../../src/core/stored/chats.ts';
import { relayProcess } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';
import { acquaintances, meter, quiet, settledGroup, until } from './members.ts';
import { median, report } from './report.ts';

const SLOW_BITS_PER_SECOND = 1_000_000;
const TEXTS_BEHIND = 9;

const content = randomBytes(20_000_000);
const { path } = scratch();

/** With its usual limits, except that all the members come from one address. */
const startRelay = () =>
  relayProcess('--port', '0', '--data', path(crypto.randomUUID()), '--max-address-connections', '1000');

const linesOf = (members) => members.flatMap(({ lines }) => lines);
const sendFile = ({ chat }) => chat.send({ file: { name: 'film.bin', bytes: content } });

const arrival = ({ chat }, id, intervalMs) =>
  until(async () => (await chat.messages({ limit: 20 })).find((item) => item.id === id), intervalMs);

async function receiveFile(receiver, id) {
  const { file } = await arrival(receiver, id, 500);
  const bytes = await until(() => file.bytes().catch(() => undefined), 500);
  expect(content.equals(bytes)).toBe(true);
}

/** How many members' receipts for the author's last message are on this member's device. */
async function receiptsAt({ core, chat }, author) {
  const { receipts, spoke } = await readChat(core.store, chat.id);
  return Object.entries(receipts).filter(([id, at]) => id !== author.id && at > spoke[author.id]).length;
}

async function measureText(work, members, author) {
  const readers = members.filter((each) => each !== author);
  const [all, own] = [meter(linesOf(members)), meter(author.lines)];
  const id = await author.chat.send({ text: 'Forty crates by Friday' });
  for (const reader of readers) await arrival(reader, id);
  // People read later than their devices confirm, so the two do not share an envelope.
  await Promise.all(readers.map(({ sync }) => sync.flush()));
  for (const reader of readers) await reader.chat.markRead();
  for (const each of members) await until(async () => (await receiptsAt(each, author)) === readers.length);
  await quiet(members);

  const { up, down, connections } = all();
  const perMember = (bytes) => ({ value: bytes / members.length / 1000, unit: 'kB a member' });
  report(`${work}, uploaded`, { ...perMember(up), atMost: 20 });
  report('  of that by its author', perMember(own().up));
  report('  downloaded', perMember(down));
  if (connections > 0) report('  connections made meanwhile', { value: connections, unit: 'in all' });
}

test.for([2, 20, 256])('a short text that all read, in a group of %i', async (size) => {
  const members = await settledGroup(size, [await startRelay()]);
  // The admin has written to everyone before, so another member's first text costs more.
  const author = members[1];
  await measureText(`first text in a group of ${size}`, members, author);
  await measureText(`second text in a group of ${size}`, members, author);
  await measureText(`another member's reply in a group of ${size}`, members, members[2 % size]);
});

async function pairWithSlow(who) {
  const [sender, receiver] = await acquaintances(2, [await startRelay()]);
  sender.chat = await sender.user.chat(receiver.id);
  receiver.chat = await receiver.user.chat(sender.id);
  await quiet([sender, receiver]);
  const [line] = { sender, receiver }[who].lines;
  line.up.bitsPerSecond = line.down.bitsPerSecond = SLOW_BITS_PER_SECOND;
  return { sender, receiver };
}

/** The first text follows the file at once, and the others while it is on its way. */
async function measureTextsBehind(work, sender, receiver) {
  const seconds = [];
  while (seconds.length < TEXTS_BEHIND) {
    const start = performance.now();
    await arrival(receiver, await sender.chat.send({ text: 'Did it arrive?' }), 20);
    seconds.push((performance.now() - start) / 1000);
    await sleep(2000);
  }
  report(`${work}, the slowest of ${TEXTS_BEHIND}`, { value: Math.max(...seconds), unit: 's', atMost: 2 });
  report('  the first', { value: seconds[0], unit: 's' });
  report('  the median', { value: median(seconds), unit: 's' });
}

const overFile = (bytes) => ({ value: bytes / 1e6, baseline: content.length / 1e6, unit: 'MB' });

test('a file to a slow receiver, and texts behind it', async () => {
  const { sender, receiver } = await pairWithSlow('receiver');
  const [both, slow] = [meter(linesOf([sender, receiver])), meter(receiver.lines)];
  const start = performance.now();
  const id = await sendFile(sender);
  await measureTextsBehind('text behind 20 MB to a receiver at 1 Mbit/s', sender, receiver);
  await receiveFile(receiver, id);
  const seconds = (performance.now() - start) / 1000;
  await quiet([sender, receiver]);

  report('20 MB to a receiver at 1 Mbit/s, uploaded by both', { ...overFile(both().up), atMost: 1.1 });
  report('  downloaded by the receiver', { ...overFile(slow().down), atMost: 1.1 });
  report('  time', { value: seconds, baseline: (content.length * 8) / SLOW_BITS_PER_SECOND, unit: 's' });
});

test('texts behind a file from a slow sender', async () => {
  const { sender, receiver } = await pairWithSlow('sender');
  await sendFile(sender);
  await measureTextsBehind('text behind 20 MB from a sender at 1 Mbit/s', sender, receiver);
});

test.for([1, 2])('a file to a group of 20, on %i relays', async (count) => {
  const relays = await Promise.all(Array.from({ length: count }, startRelay));
  const members = await settledGroup(20, relays);
  const sender = members[1];
  const receivers = members.filter((each) => each !== sender);
  const meters = relays.map((_, index) => meter(members.map(({ lines }) => lines[index])));
  const received = meter(linesOf(receivers));
  const id = await sendFile(sender);
  for (const receiver of receivers) await receiveFile(receiver, id);
  await quiet(members);

  for (const [index, read] of meters.entries())
    report(`20 MB to a group of 20, uploaded by all to relay ${index + 1} of ${count}`, {
      ...overFile(read().up),
      atMost: 1.1,
    });
  report('  downloaded by each receiver', overFile(received().down / receivers.length));
});
