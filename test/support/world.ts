import { createHash, randomUUID } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { submit, takeTurn } from '../../src/core/admission/submission.ts';
import { CORE } from '../../src/core/stored/Core.ts';
import { markRead } from '../../src/core/writing/receipts.ts';
import { compose, deliver, routeOf } from '../../src/core/writing/sending.ts';
import { generateKey, Server, signMessage } from '../../src/index.ts';
import { toCanonical } from '../../src/messages/canonical.ts';
import { chatId } from '../../src/messages/chain.ts';
import { toPayload } from '../../src/messages/conversion.ts';
import { createMemoryStore } from '../../src/storage/MemoryStore.ts';

const pairs = new Map();

async function sharedPair(name) {
  if (!process.env.TEST_KEYS) return generateKey();
  const path = join(process.env.TEST_KEYS, createHash('sha256').update(name).digest('hex'));
  if (existsSync(path)) return JSON.parse(readFileSync(path, 'utf8'));
  const [pair, part] = [await generateKey(), `${path}.${randomUUID()}`];
  writeFileSync(part, JSON.stringify(pair));
  renameSync(part, path);
  return pair;
}

/** A real key pair, made once for each name. */
export function keysOf(name) {
  if (!pairs.has(name)) pairs.set(name, sharedPair(String(name)));
  return pairs.get(name);
}

/** A Server with users, and the rejections that it has announced. */
export async function world(names = ['alice', 'bob', 'carol'], store = createMemoryStore()) {
  const server = new Server(store);
  const core = server[CORE];
  const rejections = [];
  server.addEventListener('rejected', ({ detail }) => rejections.push(detail));
  const users = {};
  for (const name of names) users[name] = await server.createUser(name, await keysOf(name));
  const ids = Object.fromEntries((await core.directory.all()).map(({ name, id }) => [name, id]));
  const signAs = async (name, data) => signMessage((await keysOf(name)).privateKey, data);
  return {
    ...users,
    server,
    core,
    store,
    ids,
    rejections,
    signAs,
    codes: () => rejections.map(({ code }) => code),
    view: (a, b) => ({ chat: chatId(ids[a], ids[b]), spans: [{ first: 1, last: 2 ** 52 }] }),
    /** Signs and sends any payload as the app does, to a user's name or a group's id. Gives the statement's id. */
    post: (from, to, payload) =>
      deliver(
        core,
        {
          from: { id: ids[from], name: from },
          to: ids[to] ? { id: ids[to], name: to } : { id: to, name: 'group', roster: null },
        },
        () => payload,
      ),
    party: (name) => ({ id: ids[name], name }),
    /** Has one user read all that the other has sent. */
    read: (name, other) =>
      markRead(core, { from: { id: ids[name], name }, to: { id: ids[other], name: other } }, Infinity),
    chat: (a, b) => chatId(ids[a], ids[b]),
    submit: (envelope) => submit(core, { sender: '', receiver: '' }, () => envelope),
    /** An envelope for the message, whose statement may be changed before its sender signs it. */
    async envelope(message, changes = {}) {
      const unsigned = await takeTurn(core, async (turn) =>
        compose(turn, routeOf(turn.users, message), await toPayload(message)),
      );
      const statement = toCanonical({ ...JSON.parse(unsigned.statement), ...changes });
      return { ...unsigned, statement, signature: await signAs(message.getSender(), statement) };
    },
  };
}

export const texts = (messages) => messages.map((message) => message.getText());

export const text = (words, more = {}) => ({ type: 'text', fields: { text: words, ...more } });
export const about = (target, type, fields = {}) => ({ type, target, fields });

export function file(name, content, more = {}) {
  const media = Buffer.from(content);
  const sha256 = createHash('sha256').update(media).digest('hex');
  return {
    type: 'file',
    media,
    fields: { media: { name, type: 'application/pdf', size: media.length, sha256 }, ...more },
  };
}
