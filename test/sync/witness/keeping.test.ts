import { readFileSync, writeFileSync } from 'node:fs';
import { Decrypter, Encrypter } from 'age-encryption';
import { describe, expect, test, vi } from 'vitest';
import { loggedStampChanges, readStamps } from '../../../src/core/stored/stamps.ts';
import { removeUser } from '../../../src/core/writing/removal.ts';
import { toBase64 } from '../../../src/crypto/bytes.ts';
import { sha256 } from '../../../src/crypto/sha256.ts';
import { knowledgeOf } from '../../../src/documents/certificates/certificateStore.ts';
import { checkDocument } from '../../../src/documents/checkDocument.ts';
import { newStampsAmong } from '../../../src/documents/cms/checkStamps.ts';
import { leafOf, makeStamp } from '../../../src/messages/stamp.ts';
import { OwnWitness } from '../../../src/relay/witness/OwnWitness.ts';
import { WitnessKey } from '../../../src/relay/witness/WitnessKey.ts';
import { Certificates } from '../../../src/server/app/Certificates.ts';
import { dateStatement } from '../../../src/server/app/jobs/dateStatement.ts';
import { startingWith } from '../../../src/storage/Store.ts';
import { opensslIn } from '../../support/pki.ts';
import { blank, linkedTo, program, soon } from '../../support/programs.ts';
import { witnessingRelay } from '../../support/relay.ts';
import { lacks, scratch } from '../../support/tools.ts';
import { anchorOf, requestFor } from '../../support/witness.ts';
import { keysOf, world } from '../../support/world.ts';
import { rowsOf, undated } from './dated.ts';

const folder = scratch();
const sorted = async ({ core }, chat) =>
  (await readStamps(core, chat)).sort((a, b) => (a.record < b.record ? -1 : 1));

async function dated(witness, leaves, before = undefined) {
  const stamp = await makeStamp(leaves, before ? await sha256(before.record) : null);
  const token = witness && toBase64(witness.token(requestFor(await sha256(stamp.record))));
  return token ? { ...stamp, token } : stamp;
}

const keep = async ({ core }, chat, stamps) => core.store.write(await loggedStampChanges(core, chat, stamps));

test('a backup keeps stamps in fields that the first release ignores, and a restore takes only those that hold', async () => {
  const witness = OwnWitness.fresh('witness');
  const source = await world();
  const chat = source.chat('alice', 'bob');
  await source.alice.sendTextMessage('one', 'bob');
  const first = await dated(undefined, await Promise.all((await rowsOf(source.core, chat)).map(leafOf)));
  const [second, other] = [await dated(witness, [], first), await dated(witness, [])];
  await keep(source, chat, [first, second]);

  const decrypter = new Decrypter();
  decrypter.addPassphrase('pass');
  const plain = await decrypter.decrypt(await (await source.server.backup('pass')).bytes(), 'text');
  const lines = plain
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.filter((line) => !(line.v ?? line.user ?? line.entry))).toEqual([]);
  const { token, ...stripped } = second;
  const wrong = [
    { ...other, token },
    { ...other, list: first.list },
    { ...other, token: '%' },
    { record: '{}', list: '' },
    7,
  ];
  const restore = (server, stamps) => {
    const encrypter = new Encrypter();
    encrypter.setPassphrase('pass');
    encrypter.setScryptWorkFactor(4);
    const text = lines.with(-1, { ...lines.at(-1), stamps }).map((line) => `${JSON.stringify(line)}\n`);
    return encrypter.encrypt(text.join('')).then((file) => server.restore(file, 'pass'));
  };
  const fresh = blank();
  await restore(fresh.server, [...lines.at(-1).stamps, ...wrong]);
  await restore(fresh.server, [stripped]);
  expect(await sorted(fresh, chat)).toEqual(await sorted(source, chat));
  expect(await undated(fresh, chat, witness)).toBe(0);

  await removeUser(fresh.core, source.ids.alice);
  expect(await readStamps(fresh.core, chat)).toHaveLength(2);
  await removeUser(fresh.core, source.ids.bob);
  expect(await fresh.core.store.keys('deliveries')).toEqual([]);
});

test('a linked device gets a thousand old stamps, and later ones go both ways, each once, also if one is lost', async () => {
  const { url, witness, mailboxes } = await witnessingRelay(folder.path('relay'));
  const laptop = await program('alice', url);
  const chat = await laptop.user.chat('alice');
  await chat.send({ text: 'one' });
  await chat.witness();
  const old = [];
  for (let count = 0; count < 1000; count++)
    old.push(await dated(count % 50 ? undefined : witness, [], old.at(-1)));
  const forged = { ...(await dated(undefined, [])), token: old[0].token };
  await keep(laptop, chat.id, [...old, forged]);

  const phone = await linkedTo(laptop, url);
  const idsAt = async ({ core }) =>
    (await core.store.keys('deliveries', startingWith('stamp/'))).map((key) => key.slice(-64));
  const lacked = async (device, other) => {
    const has = new Set(await idsAt(device));
    return (await idsAt(other)).filter((id) => !has.has(id));
  };
  const refused = [await sha256(forged.record)];
  await soon(() => lacked(phone, laptop)).toEqual(refused);
  const mine = await phone.user.chat('alice');
  await mine.send({ text: 'two' });
  await mine.witness();
  await soon(() => lacked(laptop, phone)).toEqual([]);

  await phone.user.disconnect();
  const put = mailboxes.put.bind(mailboxes);
  const carried = [];
  const leaves = Array.from({ length: 400 }, () => 'ab'.repeat(32));
  vi.spyOn(mailboxes, 'put').mockImplementation((to, bytes, from) =>
    put(to, bytes.length > 20_000 && carried.push(bytes.length) === 1 ? Uint8Array.of(0) : bytes, from),
  );
  for (let count = 1; count <= 3; count++) {
    await keep(laptop, chat.id, [await dated(witness, leaves)]);
    await chat.send({ text: 'more' });
    await soon(() => carried).toHaveLength(count);
  }
  expect(Math.max(...carried)).toBeLessThan(40_000);
  await phone.user.connect(url);
  await soon(() => lacked(phone, laptop)).toEqual(refused);
  expect(await readStamps(phone.core, chat.id)).toContainEqual(old[950]);
});

describe('a message’s date', () => {
  const HOUR = 3_600_000;
  const start = Math.floor(Date.now() / 1000) * 1000 - 10 * HOUR;
  const hoursOf = ({ time }) => Math.round((Date.parse(time) - start) / HOUR);

  async function chatWith(tokens) {
    const { core, server, ids, alice, chat: chatOf } = await world();
    const chat = chatOf('alice', 'bob');
    await alice.sendTextMessage('one', 'bob');
    const [row] = await rowsOf(core, chat);
    const stamps = [];
    for (const [index, witnessAt] of tokens.entries())
      stamps.push(await dated(witnessAt(), index === 1 ? [await leafOf(row)] : [], stamps.at(-1)));
    await keep({ core }, chat, await newStampsAmong(core, chat, stamps));
    const bob = (await core.directory.all()).find(({ id }) => id === ids.bob);
    const certificates = new Certificates(server, bob);
    const standing = (witness) => certificates.witness(toBase64(anchorOf(witness)));
    return {
      ...{ core, bob, standing },
      trust: async (witness) => certificates.trustWitness((await standing(witness)).certificate),
      date: (user = ids.bob, signed = row) => dateStatement(core, user, chat, signed),
      ...{ row, ids },
    };
  }

  test('is that of the earliest token that leads to it, and of a trusted witness before any other', async () => {
    let now = start;
    const [known, unknown] = ['known', 'unknown'].map((name) => OwnWitness.fresh(name, () => now));
    const at = (witness, hours) => () => ((now = start + hours * HOUR), witness);
    const chat = await chatWith([
      at(known, 0),
      at(undefined, 1),
      at(unknown, 2),
      at(known, 4),
      at(known, 3),
      at(known, 5),
    ]);
    expect(await chat.date()).toMatchObject({ witness: { name: 'unknown', doubt: expect.any(String) } });
    expect((await chat.standing(known)).state).toBe('unconfirmed');

    await chat.trust(known);
    expect((await chat.standing(known)).state).toBe('trusted');
    expect((await chat.date()).witness).toMatchObject({ name: 'known', trustedThrough: expect.any(String) });
    expect(hoursOf(await chat.date())).toBe(3);
    expect(hoursOf(await chat.date(chat.ids.alice))).toBe(2);
    expect(await chat.date(chat.ids.bob, { ...chat.row, signature: 'AAAA' })).toBeUndefined();
  });

  describe.skipIf(lacks('openssl'))('with a certificate that the other party made', () => {
    const { openssl, certify, sign } = opensslIn(folder);
    const STAMPING = 'extendedKeyUsage=critical,timeStamping';
    const read = (name) => readFileSync(folder.path(name), 'utf8');

    test('does not count if the key is theirs', async () => {
      writeFileSync(folder.path('alice.key'), (await keysOf('alice')).privateKey);
      const made = `-subj /CN=Notary -addext ${STAMPING} -addext basicConstraints=CA:false`.split(' ');
      const pem = String(openssl('req', '-x509', '-key', 'alice.key', ...made));
      const witness = new OwnWitness(new WitnessKey(read('alice.key') + pem, 'test'));
      const chat = await chatWith([() => undefined, () => witness]);
      await chat.trust(witness);
      const { witness: found, obstacle } = await chat.date();
      expect([found.trustedThrough, obstacle]).toEqual([undefined, expect.stringMatching(/own witness/)]);
    });

    test('trusting the witness vouches for no signer', async () => {
      const chat = await chatWith([]);
      const made = (name, extensions) => (
        certify(name, { extensions }),
        { certificate: read(`${name}.crt`) }
      );
      for (const unfit of [
        made('authority', `${STAMPING}\nbasicConstraints=CA:true`),
        made('signer', `${STAMPING},emailProtection`),
        made('anything', 'keyUsage=digitalSignature'),
      ]) {
        expect((await chat.standing(unfit)).state).toBe('unfit');
        await expect(chat.trust(unfit)).rejects.toMatchObject({ code: 'bad-certificate' });
      }
      await chat.trust(made('witness', STAMPING));
      certify('protege', { issuer: 'witness' });
      const given = { ...(await knowledgeOf(chat.core, chat.bob)), at: new Date() };
      for (const name of ['witness', 'protege']) {
        const { verdict } = await checkDocument(new Uint8Array(sign(name, 'Pay me', '-nodetach')), given);
        expect([verdict.integrity, verdict.trust]).toEqual(['intact', 'rejected']);
      }
    });
  });
});
