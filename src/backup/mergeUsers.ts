import { historiesOf, joinHistories } from '../core/identity/keyHistories.ts';
import { newUserRow } from '../core/identity/registration.ts';
import { readRelaySecrets, withRelaySecrets } from '../core/identity/relaySecrets.ts';
import { listByTime } from '../core/reading/listing.ts';
import type { Core } from '../core/stored/Core.ts';
import { named, privateKeyLabel, readKeyring } from '../core/stored/Directory.ts';
import { importSigningKey } from '../crypto/keys.ts';
import {
  certificateStoreChange,
  joined,
  readCertificateStore,
} from '../documents/certificates/certificateStore.ts';
import { CountersignError } from '../error.ts';
import type { Party } from '../messages/statement.ts';
import { quoted } from '../messages/visible.ts';
import type { Rows } from '../storage/schema.ts';
import type { Change } from '../storage/Store.ts';
import type { BackupUser } from './format.ts';

type Row = Rows['users'];

const START_AFRESH = 'Export those chats as proofs, delete all data, and then restore.';

/** Every user's row as it will be after the restore. */
export async function mergeUsers(core: Core, saved: readonly BackupUser[]): Promise<Row[]> {
  const rows = new Map((await core.directory.rows()).map((row) => [row.id, row]));
  // A user whose keys were already damaged at the backup has nothing to restore.
  for (const user of saved.filter(({ publicKeys }) => publicKeys.length > 0)) {
    const namesake = named([...rows.values()], user.name);
    if (user.local && namesake?.local && namesake.id !== user.id) {
      const message = `The backup’s ${quoted(user.name)} is not the user of that name in this browser. Remove that user first.`;
      throw new CountersignError('username-taken', message);
    }
    const here = rows.get(user.id) ?? {
      ...newUserRow([...rows.values()], user, []),
      receipts: user.receipts,
      muted: user.muted,
      // A restore never takes a chat from a user who is here already.
      deleted: user.deleted,
    };
    if (here.name !== user.name && (await isNamedInMessages(core, here))) {
      const problem = `The key of the backup’s ${quoted(user.name)} has messages here under the name ${quoted(here.name)}.`;
      throw new CountersignError('key-taken', `${problem} ${START_AFRESH}`);
    }
    rows.set(user.id, await merged(core, here, user));
  }
  return [...rows.values()];
}

export async function mergeCertificateStores(
  { store }: Core,
  saved: readonly BackupUser[],
): Promise<Change[]> {
  const changes: Change[] = [];
  for (const { id, holdings } of saved)
    if (holdings)
      changes.push(certificateStoreChange(id, joined(await readCertificateStore(store, id), holdings)));
  return changes;
}

async function merged(core: Core, here: Row, saved: BackupUser): Promise<Row> {
  const { vault } = core;
  const theirs = await readKeyring(saved);
  const ours = await readKeyring(here).catch(() => undefined);
  const keyring = await joinHistories(ours, theirs);
  const current = keyring.current?.fingerprint;
  const savedKey = saved.privateKey && (await importSigningKey(saved.privateKey)).publicKey.fingerprint;
  if (savedKey && savedKey !== theirs.current?.fingerprint) {
    throw new CountersignError(
      'wrong-key',
      `The backup’s private key for ${quoted(saved.name)} is not theirs.`,
    );
  }
  const label = privateKeyLabel(current ?? '');
  const kept = here.privateKey && (await vault.open(label, here.privateKey)) && here.privateKey;
  const row = {
    ...here,
    name: saved.name,
    local: here.local || saved.local,
    ...historiesOf(keyring),
    privateKey:
      kept ??
      (saved.privateKey && savedKey === current ? await vault.seal(label, saved.privateKey) : undefined),
    verified: { ...saved.verified, ...here.verified },
    pinned: here.pinned ?? saved.pinned,
    markedUnread: here.markedUnread ?? saved.markedUnread,
    archived: here.archived ?? saved.archived,
    nicknames: saved.nicknames ? { ...saved.nicknames, ...here.nicknames } : here.nicknames,
    contacts: { ...saved.contacts, ...here.contacts },
    card:
      ours?.continues(keyring) && here.card && (here.moved === undefined || !theirs.continues(keyring))
        ? here.card
        : saved.card,
    // The next card is then made for this device, which moves the user here.
    moved: undefined,
  };
  if (!saved.link) return row;
  const link = await readRelaySecrets(core, here);
  // Only a backup of the first release has any. They open the mail that waits, and are deleted after that.
  const sealingKeys = [...new Set([...link.sealingKeys, ...saved.link.sealingKeys])];
  return withRelaySecrets(core, row, {
    ...saved.link,
    ...link,
    sealingKeys,
    seat: here.moved === undefined ? link.seat : undefined,
    introductions: { ...saved.link.introductions, ...link.introductions },
    routes: { ...saved.link.routes, ...link.routes },
  });
}

/** A statement holds only while its parties keep the names that it gives them. */
async function isNamedInMessages(core: Core, { id }: Party): Promise<boolean> {
  for (const by of ['from', 'to'] as const) {
    const entries = await listByTime(core, { by, id }, { newestFirst: true, limit: 20 });
    if (entries.some(({ verified }) => verified)) return true;
  }
  return false;
}
