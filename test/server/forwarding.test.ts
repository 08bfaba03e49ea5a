import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { findEntry } from '../../src/core/stored/entries.ts';
import { erase } from '../../src/core/writing/erasing.ts';
import { verifyProof } from '../../src/index.ts';
import { Forwards } from '../../src/server/app/Forwards.ts';
import { receive, signOnly } from '../support/disowning.ts';
import { firstRelease, lacksFirstRelease } from '../support/firstRelease.ts';
import { about, file, text, world } from '../support/world.ts';

const toCarol = (w) => ({ from: w.party('bob'), to: w.party('carol') });
const forwardsOf = (w) => new Forwards(w.server, w.view('alice', 'bob'));
const itemsOf = async (w) => (await w.carol.chat('bob')).messages();

async function forward(w, ...ids) {
  const forwards = forwardsOf(w);
  await forwards.send(await forwards.prepare(ids), toCarol(w));
}

async function approved(w) {
  const id = await w.post('alice', 'bob', text('Pay 10', { approval: true }));
  await w.post('bob', 'alice', about(id, 'answer', { answer: 'approved' }));
  return id;
}

test('a Server that never met the author checks a forward, and does not store them', async () => {
  const [w, far] = [await world(), await world(['bob', 'carol'])];
  const id = await approved(w);
  await w.post('bob', 'alice', about(id, 'reaction', { emoji: '👍' }));
  const [{ type, fields }] = await forwardsOf(w).prepare([id]);
  expect(fields.forward.statements).toHaveLength(2);
  await receive(far, await signOnly(w, 'bob', 'carol', { type, fields }));

  const [item] = await itemsOf(far);
  expect(item.forwarded).toEqual({
    id,
    type: 'text',
    from: w.party('alice'),
    to: w.party('bob'),
    time: expect.any(String),
    text: 'Pay 10',
    approval: true,
    answers: [{ from: w.party('bob'), answer: 'approved' }],
  });
  expect(Object.keys(item)).toEqual(['id', 'chat', 'type', 'from', 'time', 'text', 'forwarded']);
  expect((await far.core.directory.all()).map(({ name }) => name)).toEqual(['bob', 'carol']);
  const chat = await far.carol.chat('bob');
  await expect(chat.answer(item.id, 'approved')).rejects.toMatchObject({ code: 'not-allowed' });
  expect((await verifyProof(await chat.exportProof())).integrity).toBe('intact');
});

test('several go in order with their media, and outlive the erasing of their originals', async () => {
  const w = await world();
  const { media, fields } = file('note.ogg', 'sound');
  const recording = { ...fields.media, type: 'audio/ogg', duration: 1000, waveform: [1, 2] };
  const ids = [
    await w.post('alice', 'bob', file('offer.pdf', 'terms', { text: 'Our offer' })),
    await w.post('alice', 'bob', { type: 'voice', media, fields: { media: recording } }),
  ];
  await forward(w, ...ids);
  for (const id of ids) await erase(w.core, (await findEntry(w.store, id)).order);
  const items = await itemsOf(w);
  expect(items.map(({ type, forwarded }) => `${type} ${forwarded.type}`)).toEqual([
    'file file',
    'file voice',
  ]);
  expect(
    await Promise.all(items.map(async (item) => Buffer.from(await item.file.bytes()).toString())),
  ).toEqual(['terms', 'sound']);
  await expect(forward(w, ids[0])).rejects.toThrow(/not on this device/);
});

test('what is sent is what was prepared, and only once', async () => {
  const w = await world();
  const id = await approved(w);
  const forwards = forwardsOf(w);
  const ready = await forwards.prepare([id]);
  expect(await itemsOf(w)).toEqual([]);
  await w.post('alice', 'bob', about(id, 'edit', { text: 'A secret' }));
  await forwards.send(ready, toCarol(w));
  await forwards.send(ready, toCarol(w));
  expect(await itemsOf(w)).toMatchObject([{ forwarded: { text: 'Pay 10' } }]);
});

test('a forged, typed or edited forward is its sender’s own words, and blocks nothing', async () => {
  const w = await world();
  const [{ fields }] = await forwardsOf(w).prepare([await approved(w)]);
  for (const forward of [null, 7, [[[]]], fields.forward])
    await w.post('bob', 'carol', text('Pay 99', { forward }));
  await w.post('bob', 'carol', text(fields.text));
  const real = await w.post('bob', 'carol', { type: 'text', fields });
  await w.post('bob', 'carol', about(real, 'edit', { text: fields.text }));
  const items = await itemsOf(w);
  expect(items).toHaveLength(6);
  expect(items.filter((item) => 'forwarded' in item)).toEqual([]);
});

test.skipIf(lacksFirstRelease())('the first release reads a forward as a text or a file', async () => {
  const path = join(dirname(await firstRelease()), '../messages/body.js');
  const { parseBody } = await import(pathToFileURL(path).href);
  const w = await world();
  const { media, fields } = file('note.ogg', 'sound');
  const voice = { type: 'voice', media, fields: { media: { ...fields.media, duration: 1, waveform: [] } } };
  const read = [];
  for (const each of await forwardsOf(w).prepare([await approved(w), await w.post('alice', 'bob', voice)]))
    read.push(parseBody(each.type, (await signOnly(w, 'bob', 'carol', each)).body));
  expect(read).toEqual([
    { kind: 'text', text: expect.stringMatching(/^Forwarded from “alice”:\n> Pay 10/) },
    { kind: 'file', text: 'Forwarded from “alice”:', media: fields.media },
  ]);
});
