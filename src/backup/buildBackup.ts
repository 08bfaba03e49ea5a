import { Encrypter } from 'age-encryption';
import { takeTurn } from '../core/admission/submission.ts';
import { historiesOf } from '../core/identity/keyHistories.ts';
import { portable, secretsOf } from '../core/identity/relaySecrets.ts';
import { scanChat, type Watch } from '../core/reading/scanning.ts';
import { allChats, readChat, type Chat } from '../core/stored/chats.ts';
import type { Core } from '../core/stored/Core.ts';
import type { Identity } from '../core/stored/Directory.ts';
import { listMedia, loadMedia, mediaFault } from '../core/stored/media.ts';
import { readStamps } from '../core/stored/stamps.ts';
import { toBase64, toBytes } from '../crypto/bytes.ts';
import { readCertificateStore } from '../documents/certificates/certificateStore.ts';
import { expected } from '../error.ts';
import { mediaOf } from '../messages/body.ts';
import { checkUnpackedSize } from '../messages/limits.ts';
import type { Stamp } from '../messages/stamp.ts';
import { chunksOf } from '../proof/lines.ts';
import { Spool } from '../proof/Spool.ts';
import {
  BACKUP_VERSION,
  factsOf,
  MEDIA_PIECE_BYTES,
  type BackupFacts,
  type BackupLine,
  type BackupUser,
} from './format.ts';

/** Well within the longest line that a restore takes. */
const STAMP_CHARACTERS = 5_000_000;

export interface Backup extends BackupFacts {
  file: Blob;
  /** Statements and private keys that are missing or damaged here, and so are not in it. */
  leftOut: number;
}

/** All users, keys and history as one age file. Drafts are not in it. */
export async function buildBackup(core: Core, passphrase: string, watch: Watch = {}): Promise<Backup> {
  // In Base64, three bytes become four.
  checkUnpackedSize(((await listMedia(core)).reduce((sum, { size }) => sum + size, 0) * 4) / 3);
  const tally = { leftOut: 0 };
  const time = new Date().toISOString();
  // Users and the chats' lengths are taken at one moment, so every entry has its signer's key beside it.
  const { users, chats } = await takeTurn(core, async (turn) => ({
    users: await Promise.all(turn.users.map((user) => userLine(core, user, tally))),
    chats: await Promise.all((await allChats(core.store)).map((id) => readChat(core.store, id))),
  }));

  async function* lines(): AsyncGenerator<BackupLine> {
    yield { v: BACKUP_VERSION, time };
    for (const user of users) yield { user };
    yield* historyLines(core, chats, tally, watch);
  }

  const encrypter = new Encrypter();
  encrypter.setPassphrase(passphrase.normalize('NFC'));
  const spool = new Spool();
  for await (const chunk of chunksOf(await encrypter.encrypt(streamOf(lines())))) {
    spool.add(chunk);
    checkUnpackedSize(spool.size);
  }
  return { file: spool.blob(), ...tally, ...(await factsOf(time, users)) };
}

async function userLine(core: Core, user: Identity, tally: { leftOut: number }): Promise<BackupUser> {
  const { directory } = core;
  const { id, name, local, receipts, verified, muted, contacts, card, keyring } = user;
  const { pinned, markedUnread, archived, deleted, nicknames } = user;
  const privateKey = local && user.key ? await directory.privateKey(user).catch(expected) : undefined;
  if (privateKey instanceof Error && privateKey.code !== 'no-private-key') throw privateKey;
  if (privateKey instanceof Error || !keyring) tally.leftOut++;
  const keys = keyring ? historiesOf(keyring) : { publicKeys: [], keyRecords: [] };
  return {
    id,
    name,
    local,
    receipts,
    verified,
    muted,
    pinned,
    markedUnread,
    archived,
    deleted,
    nicknames,
    contacts,
    card,
    link: local ? portable(await secretsOf(core, id)) : undefined,
    holdings: local ? await readCertificateStore(core.store, id) : undefined,
    ...keys,
    privateKey: typeof privateKey === 'string' ? privateKey : undefined,
  };
}

async function* historyLines(
  core: Core,
  chats: Chat[],
  tally: { leftOut: number },
  watch: Watch,
): AsyncGenerator<BackupLine> {
  const total = chats.reduce((sum, { length }) => sum + length, 0);
  let saved = 0;
  for (const chat of chats) {
    const stamps = await readStamps(core, chat.id);
    for await (const { position, verified, row } of scanChat(core, chat.id, 1, chat.length, watch.signal)) {
      if (!verified) continue;
      const media = mediaOf(verified.content);
      const bytes = media ? await loadMedia(core, verified.id, media).catch(mediaFault) : new Uint8Array();
      if (bytes instanceof Error) continue;
      for (let start = 0; start < bytes.length; start += MEDIA_PIECE_BYTES) {
        yield { media: toBase64(bytes.subarray(start, start + MEDIA_PIECE_BYTES)) };
      }
      const { statement, signature, body } = verified.envelope;
      const { early, held, coming, lapsed, arrived, outside } = row ?? {};
      const opens = !!outside || undefined;
      const entry = { position, early, held, coming, lapsed, opens, arrived, statement, signature, body };
      yield { entry, stamps: takeLineful(stamps) };
      saved++;
      watch.onProgress?.(saved / total);
    }
  }
  tally.leftOut += total - saved;
}

function takeLineful(stamps: Stamp[]): Stamp[] | undefined {
  if (stamps.length === 0) return undefined;
  let characters = 0;
  const beyond = stamps.findIndex((each) => (characters += JSON.stringify(each).length) > STAMP_CHARACTERS);
  return stamps.splice(0, beyond < 0 ? stamps.length : beyond);
}

function streamOf(lines: AsyncGenerator<BackupLine>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const next = await lines.next();
      if (next.done) controller.close();
      else controller.enqueue(toBytes(`${JSON.stringify(next.value)}\n`));
    },
  });
}
