import { constants, createPrivateKey, createPublicKey, sign } from 'node:crypto';
import { toCanonical } from '../../src/messages/canonical.ts';
import { README } from '../../src/proof/readme.ts';
import { sha256 } from './proofs.ts';
import { keysOf } from './world.ts';

// Statements, key records and proofs as a changed copy of the app would make them: really signed, under no rule.

const PSS = { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 };

let ticks = 0;
/** No two are equal, so no order is ever decided by an id. */
const now = () => new Date(Date.UTC(2026, 0) + ++ticks * 1000).toISOString();

export async function keyOf(label) {
  const { publicKey, privateKey } = await keysOf(label);
  const key = createPrivateKey(privateKey);
  return {
    label,
    pem: publicKey,
    fingerprint: sha256(createPublicKey(publicKey).export({ type: 'spki', format: 'der' })),
    sign: (text) => sign('sha256', Buffer.from(text), { key, ...PSS }).toString('base64'),
  };
}

/** `key` is the one that the user signs with. */
export const userOf = (name, key) => ({ name, id: key.fingerprint, key, keys: [key], records: [] });
export const partyOf = ({ id, name }) => ({ id, name });

/**
 * `prev`, `seen`, `target` and `under` (the roster) are earlier results of this. `to` is a user, or nothing in a group.
 * `past` in the result is all that it follows.
 */
export function signed(user, parts) {
  const { type = 'text', fields = {}, device = 0, prev, seen = [], target, under, to } = parts;
  const { seq = (prev?.seq ?? 0) + 1, key = user.key, name = user.name } = parts;
  const time = now();
  const body = toCanonical({ ...fields, salt: sha256(time).slice(0, 32) });
  const group = under
    ? { id: under.to.id, name: under.fields.name, roster: under.id }
    : { id: sha256(`group/${user.id}/${sha256(body)}`), name: fields.name, roster: null };
  const statement = {
    v: 'countersign/1',
    type,
    from: { id: user.id, name },
    to: to ? partyOf(to) : group,
    key: key.fingerprint,
    device: String(device).padStart(32, '0'),
    seq,
    prev: prev?.id ?? null,
    seen: seen.map(({ id }) => id).sort(),
    target: target?.id,
    time,
    body: sha256(body),
  };
  const text = toCanonical(statement);
  const links = prev ? [prev, ...seen] : seen;
  let signature;
  return {
    ...{ id: sha256(text), text, body, user, name, key, type, fields, device, seq, time },
    ...{ prev, seen, links, target, under, to: statement.to },
    chain: `${user.id}/${statement.device}`,
    past: new Set(links.flatMap((link) => [link, ...link.past])),
    signature: () => (signature ??= key.sign(text)),
  };
}

/** The fields of a roster, with the changes from the one before. */
export function rosterFields(before, admin, users, left = []) {
  const old = before?.fields.members.filter(({ id }) => !left.includes(id)) ?? [];
  const lacking = (list) => (each) => !list.some(({ id }) => id === each.id);
  const members = users.map(partyOf);
  const added = members.filter(lacking(old)).map(({ id }) => id);
  const removed = old.filter(lacking(members));
  return { name: 'crew', admin: admin.id, members, added, removed, left, renamed: false };
}

function withRecord(user, fields, tips, signers) {
  const standsBy = tips.map(({ to, device, seq, id }) => ({
    chain: sha256(`${user.id}/${to.id}/${String(device).padStart(32, '0')}`),
    seq,
    id,
  }));
  const prev = user.records.length > 0 ? sha256(user.records.at(-1).text) : null;
  const text = toCanonical({ ...fields, v: 'countersign-key/1', user: user.id, prev, time: now(), standsBy });
  return { ...user, records: [...user.records, { text, signatures: signers.map((key) => key.sign(text)) }] };
}

/** The user after a succession that stands by `tips`. */
export function succeeded(user, next, tips = []) {
  const fields = { type: 'succession', key: user.key.fingerprint, next: next.fingerprint };
  return { ...withRecord(user, fields, tips, [user.key, next]), key: next, keys: [...user.keys, next] };
}

export const revoked = (user, key, tips = []) =>
  withRecord(user, { type: 'revocation', key: key.fingerprint }, tips, [user.key]);

const fileOf = (lines) => lines.map((line) => `${line}\n`).join('');

/** The files of a proof. It carries the keys and records of `users`, in that order. */
export function proofFiles({ lines, withheld = [], users, exporter, scope = 'range' }) {
  const records = [...new Set(users.flatMap((user) => user.records))];
  const keys = [...users.flatMap((user) => user.keys), ...lines.map(({ key }) => key), exporter.key];
  const files = {
    'statements.jsonl': fileOf(lines.map(({ text }) => text)),
    'signatures.txt': fileOf(lines.map((each) => each.signature())),
    'bodies.jsonl': fileOf(lines.map((each) => (withheld.includes(each) ? '' : each.body))),
    'key-records.jsonl': fileOf(records.map(({ text }) => text)),
    'key-signatures.txt': fileOf(records.map(({ signatures }) => signatures.join(' '))),
    ...Object.fromEntries(
      keys.map(({ fingerprint, pem }) => [`keys/${fingerprint}.pem`, fileOf([pem.trimEnd()])]),
    ),
    'README.txt': fileOf([README]),
  };
  const [{ user, to }] = lines;
  const manifest = toCanonical({
    v: 'countersign-proof/1',
    exporter: partyOf(exporter),
    key: exporter.key.fingerprint,
    time: now(),
    chat: to.roster === undefined ? [user.id, to.id].sort().join(':') : to.id,
    scope,
    count: lines.length,
    withheld: lines.flatMap((each, index) => (withheld.includes(each) ? index + 1 : [])),
    files: Object.fromEntries(Object.entries(files).map(([path, content]) => [path, sha256(content)])),
  });
  return { ...files, 'manifest.json': `${manifest}\n`, 'manifest.sig': `${exporter.key.sign(manifest)}\n` };
}
