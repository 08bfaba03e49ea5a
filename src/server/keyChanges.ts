import type { SigningKey } from '../crypto/keys.ts';
import { sha256 } from '../crypto/sha256.ts';
import { sign } from '../crypto/signature.ts';
import { toCanonical } from '../messages/canonical.ts';
import { membersOf } from '../messages/chain.ts';
import { chainName, KEY_RECORD_VERSION, type KeyRecord } from '../messages/Keyring.ts';
import type { Party } from '../messages/statement.ts';
import type { Rows } from '../storage/schema.ts';
import { allChats, readChat } from './chats.ts';
import type { Core } from './Core.ts';
import { privateKeyLabel, readKeyring, withId } from './Directory.ts';
import { checkKeyIsFree, obtainKey, type KeyOptions } from './registration.ts';
import { takeTurn } from './submission.ts';

type Row = Rows['users'];

export interface KeyChange {
  /** Replace the current key with this one. */
  next?: KeyOptions;
  /** The fingerprint of a key, current or earlier, that someone else may hold. */
  revoke?: string;
}

/** Rotates, revokes or both, in one write. A private key that is given up is deleted. */
export async function changeKey(core: Core, party: Party, { next, revoke }: KeyChange): Promise<void> {
  const successor = next && (await obtainKey(next));
  await takeTurn(core, async ({ users }) => {
    const user = withId(users, 'sender', party);
    const current = await core.directory.signingKey(user);
    const standsBy = await lastStatements(core, user.id);
    let row = await core.directory.row(user.id);

    if (successor) {
      const { fingerprint, pem } = successor.publicKey;
      checkKeyIsFree(users, fingerprint);
      const succession = {
        type: 'succession',
        key: current.publicKey.fingerprint,
        next: fingerprint,
        standsBy,
      };
      row = await withRecord(row, succession, [current, successor]);
      row.publicKeys = [...row.publicKeys, pem];
      row.privateKey = await core.vault.seal(privateKeyLabel(fingerprint), successor.pem);
    }
    if (revoke) {
      // A key that was replaced earlier made nothing after that.
      const last = user.keyring?.recordsOf(revoke)[0]?.standsBy ?? standsBy;
      row = await withRecord(row, { type: 'revocation', key: revoke, standsBy: last }, [
        successor ?? current,
      ]);
    }
    if (!(await readKeyring(row)).current) row.privateKey = undefined;
    await core.store.write([{ table: 'users', put: row }]);
    core.directory.forgetPrivateKeys();
  });
}

async function withRecord(row: Row, fields: object, signers: SigningKey[]): Promise<Row> {
  const before = row.keyRecords.at(-1);
  const prev = before ? await sha256(before.record) : null;
  const record = toCanonical({
    ...fields,
    v: KEY_RECORD_VERSION,
    user: row.id,
    prev,
    time: new Date().toISOString(),
  });
  const signatures = await Promise.all(signers.map((key) => sign(key, record)));
  return { ...row, keyRecords: [...row.keyRecords, { record, signatures }] };
}

async function lastStatements({ store }: Core, user: string): Promise<KeyRecord['standsBy']> {
  const last: KeyRecord['standsBy'] = [];
  for (const chat of await allChats(store)) {
    const to = membersOf(chat).find((id) => id !== user) ?? user;
    for (const [chain, { seq, id }] of Object.entries((await readChat(store, chat)).heads)) {
      const [from, device = ''] = chain.split('/');
      if (from === user) last.push({ chain: await chainName(user, to, device), seq, id });
    }
  }
  return last;
}
