import { constants, createPublicKey, sign } from 'node:crypto';
import { toCanonical } from '../../src/messages/canonical.ts';
import { README } from '../../src/proof/readme.ts';
import { sha256 } from './proofs.ts';
import { keysOf } from './world.ts';

const TIME = '2025-01-01T00:00:00.000Z';
const lines = (rows) => rows.map((row) => `${row}\n`).join('');

/** Real keys by name. A user is called after their first key. */
export async function keysNamed(names) {
  const keys = {};
  for (const name of names) {
    const pair = await keysOf(name);
    const id = sha256(createPublicKey(pair.publicKey).export({ type: 'spki', format: 'der' }));
    const options = { key: pair.privateKey, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 };
    keys[name] = {
      ...pair,
      id,
      sign: (text) => sign('sha256', Buffer.from(text), options).toString('base64'),
    };
  }
  return keys;
}

/** Writes proofs as people would who hold the keys and keep no rules. It is alice's chat with bob until a group is founded. */
export class Draft {
  lines = [];
  media = {};
  #records = [];
  #roster;
  #keys;

  constructor(keys) {
    this.#keys = keys;
  }

  party = (name) => ({ id: this.#keys[name].id, name });

  /** By default it continues its sender's chain, has seen the line before, and stands under the newest roster. */
  say(name, options = {}) {
    const { type = 'text', fields = { text: 'words' }, key = name, device = '0', target } = options;
    const salt = sha256(String(this.lines.length)).slice(0, 32);
    const own = this.lines.findLast((each) => each.name === name && each.device === device);
    const { prev = own, under = this.#roster, body = toCanonical({ ...fields, salt }) } = options;
    const { seen = this.lines.slice(-1).filter((each) => each !== prev) } = options;
    const from = this.party(name);
    const to = under
      ? { id: under.to.id, name: under.fields.name, roster: under.id }
      : type === 'roster'
        ? { id: sha256(`group/${from.id}/${sha256(body)}`), name: fields.name, roster: null }
        : this.party(name === 'alice' ? 'bob' : 'alice');
    const claims = {
      ...{ v: 'countersign/1', type, from, to, key: this.#keys[key].id, device: device.repeat(32) },
      ...{ seq: (prev?.seq ?? 0) + 1, prev: prev?.id ?? null, seen: seen.map(({ id }) => id) },
      ...{ target: target?.id, time: TIME, body: sha256(body), ...options.claims },
    };
    const statement = toCanonical(claims);
    const signature = this.#keys[key].sign(statement);
    const { seq, to: recipient } = claims;
    const line = {
      id: sha256(statement),
      name,
      key,
      device,
      seq,
      to: recipient,
      fields,
      statement,
      signature,
    };
    this.lines.push({ ...line, body: options.withheld ? '' : body });
    return this.lines.at(-1);
  }

  roster(name, members, { fields, ...options } = {}) {
    const before = (options.under ?? this.#roster)?.fields.members.map((each) => each.name) ?? [];
    const roster = {
      ...{
        name: 'Team',
        admin: this.#keys[name].id,
        members: members.map(this.party),
        left: [],
        renamed: false,
      },
      added: members.filter((each) => !before.includes(each)).map((each) => this.#keys[each].id),
      removed: before.filter((each) => !members.includes(each)).map(this.party),
    };
    return (this.#roster = this.say(name, { type: 'roster', fields: { ...roster, ...fields }, ...options }));
  }

  /** A succession to `next`, or else a revocation. */
  retire(name, { key = name, next, by = key, standsBy = [], prev } = {}) {
    const idOf = (each) => this.#keys[each]?.id;
    const before = prev === undefined ? this.#records.findLast((each) => each.name === name) : prev;
    const record = toCanonical({
      ...{ v: 'countersign-key/1', type: next ? 'succession' : 'revocation', time: TIME },
      ...{ user: idOf(name), key: idOf(key), next: idOf(next), prev: before ? sha256(before.record) : null },
      standsBy: standsBy.map(({ id, seq, to, device }) => {
        return { chain: sha256(`${idOf(name)}/${to.id}/${device.repeat(32)}`), id, seq };
      }),
    });
    const signers = next ? [by, next] : [by];
    const signatures = signers.map((each) => this.#keys[each].sign(record)).join(' ');
    this.#records.push({ name, signers, record, signatures });
  }

  /** Lines that are chosen make a range. */
  files({ chosen, by = 'bob', key = by } = {}) {
    const rows = chosen ?? this.lines;
    const names = [
      ...[by, key, ...rows.flatMap((each) => [each.name, each.key])],
      ...this.#records.flatMap(({ name, signers }) => [name, ...signers]),
    ];
    const files = {
      ...this.media,
      ...Object.fromEntries(
        names.map((each) => [`keys/${this.#keys[each].id}.pem`, this.#keys[each].publicKey]),
      ),
      'statements.jsonl': lines(rows.map(({ statement }) => statement)),
      'signatures.txt': lines(rows.map(({ signature }) => signature)),
      'bodies.jsonl': lines(rows.map(({ body }) => body)),
      'key-records.jsonl': lines(this.#records.map(({ record }) => record)),
      'key-signatures.txt': lines(this.#records.map(({ signatures }) => signatures)),
      'README.txt': `${README}\n`,
    };
    const { from, to } = JSON.parse(rows[0].statement);
    const manifest = toCanonical({
      ...{ v: 'countersign-proof/1', exporter: this.party(by), key: this.#keys[key].id, time: TIME },
      chat: to.roster === undefined ? [from.id, to.id].sort().join(':') : to.id,
      scope: chosen ? 'range' : 'chat',
      count: rows.length,
      withheld: rows.flatMap(({ body }, index) => (body ? [] : index + 1)),
      files: Object.fromEntries(Object.entries(files).map(([path, content]) => [path, sha256(content)])),
    });
    return {
      ...files,
      'manifest.json': `${manifest}\n`,
      'manifest.sig': `${this.#keys[key].sign(manifest)}\n`,
    };
  }
}
