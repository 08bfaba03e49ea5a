import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { setRelation } from '../../../src/core/identity/choices.ts';
import { readChat } from '../../../src/core/stored/chats.ts';
import { readStamps } from '../../../src/core/stored/stamps.ts';
import { toHex } from '../../../src/crypto/bytes.ts';
import { sha256 } from '../../../src/crypto/sha256.ts';
import { exportProof, signMessage, verifyProof } from '../../../src/index.ts';
import { OutsideWitness } from '../../../src/relay/witness/OutsideWitness.ts';
import { OwnWitness } from '../../../src/relay/witness/OwnWitness.ts';
import { readRequest } from '../../../src/relay/witness/readRequest.ts';
import { rejection } from '../../../src/relay/witness/rejection.ts';
import { Witnesses } from '../../../src/server/app/Witnesses.ts';
import { backupOf, longChat, PASSPHRASE } from '../../support/history.ts';
import { blank, introduce, program, soon } from '../../support/programs.ts';
import { relayHere, witnessingRelay } from '../../support/relay.ts';
import { scratch } from '../../support/tools.ts';
import { requestFor } from '../../support/witness.ts';
import { listedIn, undated } from './dated.ts';

const { path } = scratch();
let relays = 0;
const folder = () => path(`relay-${relays++}`);

/** Alice alone with her notes, on this relay. */
async function notesAt({ url }) {
  const alice = await program('alice', url);
  const chat = await alice.user.chat('alice');
  await chat.send({ text: 'one' });
  return { alice, chat };
}

async function pairAt({ url }, other = url) {
  const [alice, bob] = [await program('alice', url), await program('bob', other)];
  await introduce(alice, bob);
  return { alice, bob, hers: await alice.user.chat('bob'), his: await bob.user.chat('alice') };
}

describe('with a witness', () => {
  test('an answer is stamped unasked on both sides, and a flood of them shares a few requests', async () => {
    const { witness, ...relay } = await witnessingRelay(folder());
    const asked = vi.spyOn(witness, 'respond');
    const { alice, bob, hers, his } = await pairAt(relay);
    const ids = [];
    for (let count = 0; count < 20; count++) ids.push(await hers.send({ text: `${count}?`, approval: true }));
    await soon(() => bob.texts('alice')).toHaveLength(20);
    await his.answer(ids[0], 'approved');
    await soon(async () => (await alice.items('bob'))[0].answers).toHaveLength(1);
    for (const each of [alice, bob]) await soon(() => undated(each, hers.id, witness)).toBe(0);

    for (const id of ids.slice(1)) await his.answer(id, 'declined');
    await soon(async () => (await alice.items('bob')).at(-1).answers).toHaveLength(1);
    expect(asked.mock.calls.length).toBeLessThan(18);
  });

  test('`witness` covers receipts too, asks only about a salted hash, and does not ask twice', async () => {
    const { witness, ...relay } = await witnessingRelay(folder());
    const { alice, bob, hers, his } = await pairAt(relay, (await relayHere(folder())).url);
    await his.send({ text: 'one' });
    await soon(() => alice.texts('bob')).toEqual(['one']);
    await hers.witness();
    await hers.markRead();
    const asked = vi.spyOn(witness, 'respond');
    await Promise.all([hers.witness(), hers.witness()]);
    await hers.witness();

    expect(await undated(alice, hers.id, witness)).toBe(0);
    expect(await listedIn(alice, hers.id)).toHaveLength(2);
    expect(asked).toHaveBeenCalledOnce();
    const [{ messageImprint, nonce, certReq }] = asked.mock.calls[0];
    const ids = await Promise.all(
      (await readStamps(alice.core, hers.id)).map(({ record }) => sha256(record)),
    );
    expect(ids).toContain(toHex(new Uint8Array(messageImprint.hashedMessage.buffer)));
    expect([nonce.byteLength, certReq]).toEqual([9, true]);

    await expect(his.witness()).rejects.toMatchObject({ code: 'no-witness' });
    await bob.user.disconnect();
    await expect(his.witness()).rejects.toMatchObject({ code: 'bad-relay' });
  });

  test('a backlog takes one request, and afterwards only what is new is read, also where it is put in between', async () => {
    const { witness, url } = await witnessingRelay(folder());
    const asked = vi.spyOn(witness, 'respond');
    const history = await longChat(620);
    const alice = blank();
    const holed = { ...history, entries: history.entries.toSpliced(300, 1) };
    await alice.server.restore(await backupOf(holed), PASSPHRASE);
    const user = await alice.server.getUser('Alice');
    const chat = await user.chat('Bob');
    await user.connect(url);
    await soon(() => undated(alice, chat.id, witness)).toBe(0);
    expect(asked).toHaveBeenCalledOnce();

    await chat.send({ text: 'more' });
    const list = vi.spyOn(alice.core.store, 'list');
    await chat.witness();
    expect((await Promise.all(list.mock.results.map(({ value }) => value))).flat().length).toBeLessThan(50);

    await alice.server.restore(await backupOf(history, 301), PASSPHRASE);
    expect((await readChat(alice.core.store, chat.id)).revision).toBe(1);
    await chat.witness();
    expect(await undated(alice, chat.id, witness)).toBe(0);
    expect(await listedIn(alice, chat.id)).toHaveLength(621);
  });

  test('a statement whose body comes later with another signature is stamped again', async () => {
    const { witness, url } = await witnessingRelay(folder());
    const { users, entries } = await longChat(2);
    const alice = blank();
    const bodiless = entries.with(1, { ...entries[1], body: '' });
    await alice.server.restore(await backupOf({ users, entries: bodiless }), PASSPHRASE);
    const user = await alice.server.getUser('Alice');
    await user.connect(url);
    const chat = await user.chat('Bob');
    await chat.witness();
    const signature = await signMessage(users[1].privateKey, entries[1].statement);
    const resigned = entries.with(1, { ...entries[1], signature });
    await alice.server.restore(await backupOf({ users, entries: resigned }), PASSPHRASE);
    expect(await undated(alice, chat.id, witness)).toBe(1);
    await chat.witness();
    expect(await undated(alice, chat.id, witness)).toBe(0);
  });

  test('connecting stamps what waits, but not receipts alone, nor a blocked person’s chat', async () => {
    const { witness, url } = await witnessingRelay(folder());
    const { alice, bob } = await pairAt({ url });
    // Chats are looked at in the order of their ids, so this person's notes come last.
    const [other, me] = alice.user.id < bob.user.id ? [alice, bob] : [bob, alice];
    const [chat, notes] = [await me.user.chat(other.user.id), await me.user.chat(me.user.id)];
    await other.send(me.user.id, 'one');
    await soon(() => me.texts(other.user.id)).toEqual(['one']);
    await chat.witness();
    const reconnect = async (change) => {
      await me.user.disconnect();
      await change();
      await notes.send({ text: 'note' });
      await me.user.connect(url);
      await soon(() => undated(me, notes.id, witness)).toBe(0);
    };
    await reconnect(() => chat.markRead());
    expect(await undated(me, chat.id, witness)).toBe(1);

    await reconnect(async () => {
      await chat.send({ text: 'two' });
      await setRelation(me.core, me.user.id, other.user.id, 'blocked');
    });
    expect(await undated(me, chat.id, witness)).toBe(2);
  });

  test('another witness dates everything afresh, and the first one’s tokens stay', async () => {
    const [first, second] = [await witnessingRelay(folder()), await witnessingRelay(folder())];
    const { alice, chat } = await notesAt(first);
    await chat.witness();
    await alice.user.connect(second.url);
    await chat.witness();
    for (const { witness } of [first, second]) expect(await undated(alice, chat.id, witness)).toBe(0);
  });

  test('a witness whose clock was far ahead is asked again once it is mended', async () => {
    let ahead = 0;
    const { witness, ...relay } = await witnessingRelay(folder(), { now: () => Date.now() + ahead });
    const { chat } = await notesAt(relay);
    ahead = 400 * 86_400_000;
    const codes = async () =>
      (await verifyProof(await chat.exportProof(), { trust: [witness.certificate] })).findings.map(
        ({ code }) => code,
      );
    expect(await codes()).toContain('unknown-timestamp');
    ahead = 0;
    expect(await codes()).toContain('witnessed');
  });

  test('an export is stamped first, and still comes if the Server is closed behind it', async () => {
    const { witness, ...relay } = await witnessingRelay(folder());
    const { alice, chat } = await notesAt(relay);
    await chat.witness();
    for (const exporting of [() => chat.exportProof(), () => exportProof(alice.server, 'alice', 'alice')]) {
      await chat.send({ text: 'more' });
      await exporting();
      expect(await undated(alice, chat.id, witness)).toBe(0);
    }
    await chat.send({ text: 'last' });
    const [proof] = await Promise.all([chat.exportProof(), alice.server.close()]);
    expect((await verifyProof(proof)).integrity).toBe('intact');
  });
});

describe('with a witness that is', () => {
  /** A relay that passes requests to an authority on this machine, which answers as `mock.reply` says. */
  async function relayWithMock() {
    const witness = OwnWitness.fresh('mock');
    const mock = { witness, asked: 0, reply: (request) => witness.respond(request) };
    const server = createServer(async (request, response) => {
      mock.asked++;
      const bytes = await mock.reply(readRequest(await buffer(request)));
      if (bytes) response.end(bytes);
      else response.destroy();
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    const outside = new OutsideWitness(new URL(`http://127.0.0.1:${server.address().port}/`));
    return { mock, ...(await relayHere(folder(), { witness: outside })) };
  }

  test('down or refusing, `witness` says so, an export goes on, and it is stamped once that passes', async () => {
    const { mock, url } = await relayWithMock();
    const { alice, chat } = await notesAt({ url });
    await chat.witness();
    await chat.send({ text: 'two' });
    const honest = mock.reply;
    mock.reply = () => undefined;
    await expect(chat.witness()).rejects.toMatchObject({
      code: 'witness-failed',
      message: expect.stringMatching(/not answering/),
    });
    expect((await verifyProof(await chat.exportProof())).integrity).toBe('intact');
    expect(await new Witnesses(alice.server, alice.user.id).stamp(chat.id)).toBe(false);
    expect(await new Witnesses(alice.server, alice.user.id).stamp(chat.id, 1)).toBe(true);

    mock.reply = () => rejection('timeNotAvailable', 'No clock.');
    await expect(chat.witness()).rejects.toThrow(/refused/);
    const before = mock.asked;
    await alice.user.connect(url);
    await soon(() => mock.asked).toBe(before + 1);
    mock.reply = honest;
    await soon(() => undated(alice, chat.id, mock.witness)).toBe(0);
  });

  test('slow, messages still go both ways, and an export does not wait long', async () => {
    const { mock, url } = await relayWithMock();
    const { alice, bob, hers, his } = await pairAt({ url });
    let release;
    const released = new Promise((resolve) => (release = resolve));
    mock.reply = (request) => released.then(() => mock.witness.respond(request));
    await hers.send({ text: 'one' });
    const [witnessed, proof] = [hers.witness(), hers.exportProof()];
    await soon(() => mock.asked).toBeGreaterThan(0);
    await hers.send({ text: 'two' });
    await soon(() => bob.texts('alice')).toEqual(['one', 'two']);
    await his.send({ text: 'three' });
    await soon(() => alice.texts('bob')).toHaveLength(3);
    expect((await verifyProof(await proof)).integrity).toBe('intact');
    expect(await readStamps(alice.core, hers.id)).toEqual([]);
    release();
    await witnessed;
    expect(await readStamps(alice.core, hers.id)).not.toEqual([]);
  });

  // A relay would stop most of these from an outside authority, so here the relay itself lies.
  test('wrong, nothing of it is kept', async () => {
    const { witness, ...relay } = await witnessingRelay(folder());
    const honest = witness.respond.bind(witness);
    const respond = vi.spyOn(witness, 'respond').mockReturnValue(rejection('badAlg', 'Not yet.'));
    const { alice, chat } = await notesAt(relay);
    const flipped = (bytes) => bytes.with(-1, bytes.at(-1) ^ 1);
    for (const [lie, reason] of [
      [({ nonce }) => honest(requestFor('ab'.repeat(32), { nonce })), /something else/],
      [({ messageImprint }) => honest({ messageImprint, certReq: true }), /another request/],
      [(request) => honest({ ...request, nonce: Uint8Array.of(7).buffer }), /another request/],
      [(request) => honest({ ...request, certReq: false }), /not signed properly/],
      [(request) => flipped(honest(request)), /not signed properly/],
      [() => Uint8Array.of(4, 1, 0), /not a timestamp/],
    ]) {
      respond.mockImplementation(lie);
      const error = await chat.witness().catch((failure) => failure);
      expect([error.code, error.message]).toEqual(['witness-failed', expect.stringMatching(reason)]);
    }
    expect(await readStamps(alice.core, chat.id)).toEqual([]);
  });
});
