import { constants, createHash, createPrivateKey, sign } from 'node:crypto';
import { promisify } from 'node:util';
import { Encrypter } from 'age-encryption';
import { importPublicKey } from '../../src/crypto/keys.ts';
import { toCanonical } from '../../src/messages/canonical.ts';
import { chainOf } from '../../src/messages/chain.ts';
import { nextLink } from '../../src/rules/links.ts';
import { keysOf } from './world.ts';

export const PASSPHRASE = 'correct horse';

const WORDS = 'order loaves flour invoice tomorrow agreed delivery price morning thanks please confirm'.split(
  ' ',
);
const sha256 = (text) => createHash('sha256').update(text).digest('hex');
const PSS = { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 };

export const wordsOf = (number) =>
  `${[1, 5, 7, 11].map((step) => WORDS[Math.floor(number / step) % WORDS.length]).join(' ')} no${number}x`;

/** A chat in which Alice and Bob take turns. Every statement is really signed. */
export async function longChat(count) {
  const users = await Promise.all(
    ['Alice', 'Bob'].map(async (name) => {
      const { publicKey, privateKey } = await keysOf(name);
      return { name, publicKey, privateKey, id: (await importPublicKey(publicKey)).fingerprint };
    }),
  );
  const parties = users.map(({ id, name }) => ({ id, name }));
  const keys = users.map(({ privateKey }) => createPrivateKey(privateKey));
  const heads = {};
  const start = Date.now() - count * 60_000;
  const entries = Array.from({ length: count }, async (_, index) => {
    const [from, to] = index % 2 ? parties.toReversed() : parties;
    const device = from.id.slice(0, 32);
    const body = toCanonical({ text: wordsOf(index + 1), salt: sha256(String(index)).slice(0, 32) });
    const link = nextLink(heads, chainOf({ from, device }));
    const time = new Date(start + index * 60_000).toISOString();
    const statement = toCanonical({
      v: 'countersign/1',
      type: 'text',
      from,
      to,
      key: from.id,
      device,
      ...link,
      time,
      body: sha256(body),
    });
    heads[chainOf({ from, device })] = { seq: link.seq, id: sha256(statement) };
    const signature = await promisify(sign)('sha256', Buffer.from(statement), {
      key: keys[index % 2],
      ...PSS,
    });
    return { position: index + 1, statement, signature: signature.toString('base64'), body };
  });
  return { users, entries: await Promise.all(entries) };
}

/** The first `count` messages of such a chat as a backup, with a passphrase that is quick to open. */
export function backupOf({ users, entries }, count = entries.length) {
  const choices = { local: true, keyRecords: [], receipts: false, verified: {}, muted: [], contacts: {} };
  const lines = [
    { v: 'countersign-backup/1', time: new Date().toISOString() },
    ...users.map(({ publicKey, ...user }) => ({ user: { ...user, ...choices, publicKeys: [publicKey] } })),
    ...entries.slice(0, count).map((entry) => ({ entry })),
  ];
  const encrypter = new Encrypter();
  encrypter.setPassphrase(PASSPHRASE);
  encrypter.setScryptWorkFactor(4);
  return encrypter.encrypt(lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
}
