import { Encrypter } from 'age-encryption';
import { expect, test, vi } from 'vitest';
import { buildBackup } from '../../src/backup/buildBackup.ts';
import { restoreBackup } from '../../src/backup/restoreBackup.ts';
import { auditAll } from '../../src/core/reading/audit.ts';
import { readBefore } from '../../src/core/reading/timeline.ts';
import { erase } from '../../src/core/writing/erasing.ts';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { exportProof, verifyProof } from '../../src/index.ts';
import { keysOf, texts, world } from '../support/world.ts';

// Real age files, at a work factor that keeps so many restores quick.
const { setPassphrase } = Encrypter.prototype;
vi.spyOn(Encrypter.prototype, 'setPassphrase').mockImplementation(function (passphrase) {
  setPassphrase.call(this, passphrase);
  this.setScryptWorkFactor(4);
});

const backUp = async ({ core }) => (await buildBackup(core, 'passphrase')).file;
const ordersOf = (some) =>
  some.length < 2
    ? [some]
    : some.flatMap((first, index) => ordersOf(some.toSpliced(index, 1)).map((rest) => [first, ...rest]));

async function restored(files) {
  const w = await world([]);
  for (const file of files) await restoreBackup(w.core, file, 'passphrase');
  return w;
}

/** In every order, and once more from a backup of the result. */
async function expectUnion(source, files, wanted) {
  for (const order of ordersOf(files)) {
    const union = await restored(order);
    for (const w of [union, await restored([await backUp(union)])]) {
      const { items } = await readBefore(w.core, source.view('alice', 'bob'));
      expect(items.map((item) => item.missing ?? item.verified?.content.text)).toEqual(wanted);
      expect(texts(await w.server.getChat('alice', 'bob'))).toEqual(wanted);
      expect((await auditAll(w.core)).faults).toEqual([]);
      expect((await verifyProof(await exportProof(w.server, 'bob', 'alice'))).integrity).toBe('intact');
    }
  }
}

test.each(['alice', 'bob'])(
  'a message from %s that a later backup had lost comes back in its place',
  async (second) => {
    const w = await world();
    await w.alice.sendTextMessage('1', 'bob');
    await w[second].sendTextMessage('2', second === 'bob' ? 'alice' : 'bob');
    const first = await backUp(w);
    await w.alice.sendTextMessage('3', 'bob');
    await w.store.write([{ table: 'entries', delete: 2 }]);
    await expectUnion(w, [first, await backUp(w)], ['1', '2', '3']);
  },
);

test('backups that have each lost something else, or erased it, make a whole chat', async () => {
  const w = await world();
  const wanted = ['1', '2', '3', '4', '5', '6'];
  for (const [index, words] of wanted.entries())
    await w[index % 3 ? 'alice' : 'bob'].sendTextMessage(words, index % 3 ? 'bob' : 'alice');
  const whole = await backUp(w);
  const files = [];
  for (const [lost, erased] of [
    [[1, 2, 3], 6],
    [[2, 4, 6], 1],
    [[3, 5, 6], 4],
  ]) {
    const copy = await restored([whole]);
    await erase(copy.core, erased);
    await copy.store.write(lost.map((order) => ({ table: 'entries', delete: order })));
    files.push(await backUp(copy));
  }
  const last = await restored([whole]);
  await last.store.write([1, 2, 3, 4, 5].map((order) => ({ table: 'entries', delete: order })));
  await expectUnion(w, [...files, await backUp(last)], wanted);
});

test('backups in which one key was replaced in two ways keep what each key signed', async () => {
  const w = await world();
  await w.alice.sendTextMessage('before', 'bob');
  const [common, files] = [await backUp(w), []];
  for (const way of ['one way', 'another way']) {
    const copy = await restored([common]);
    await changeKey(copy.core, w.party('alice'), { next: await keysOf(way) });
    await (await copy.server.getUsers())[0].sendTextMessage(way, 'bob');
    files.push(await backUp(copy));
  }
  for (const order of ordersOf(files)) {
    const union = await restored([await backUp(await restored(order))]);
    expect(await (await union.server.getUsers())[0].sendTextMessage('after', 'bob')).toBe(true);
    expect(texts(await union.server.getMessages()).sort()).toEqual([
      'after',
      'another way',
      'before',
      'one way',
    ]);
    expect(await verifyProof(await exportProof(union.server, 'bob', 'alice'))).toMatchObject({
      integrity: 'intact',
      trust: 'rejected',
    });
  }
});

test('a restore that is cancelled while it mends rows leaves their media', async () => {
  const w = await world();
  for (let count = 0; count < 4; count++)
    await w.alice.sendVoiceMessage('bob', Buffer.alloc(4_500_000, count));
  await w.alice.sendTextMessage('last', 'bob');
  const file = await backUp(w);
  const rows = await w.store.list('entries');
  await w.store.write(rows.map((row) => ({ table: 'entries', put: { ...row, signature: 'AAAA' } })));
  const aborter = new AbortController();
  const watch = { signal: aborter.signal, onProgress: (done) => done > 0.999 && aborter.abort() };
  await expect(restoreBackup(w.core, file, 'passphrase', watch)).rejects.toThrow('abort');
  await w.store.write(rows.map((put) => ({ table: 'entries', put })));
  expect(await w.server.getMessages()).toHaveLength(5);
});
