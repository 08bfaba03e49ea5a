import type { SigningKey } from '../../crypto/keys.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { sign } from '../../crypto/signature.ts';
import { CountersignError } from '../../error.ts';
import { toCanonical } from '../../messages/canonical.ts';
import { isGroupChat, membersOf } from '../../messages/chain.ts';
import { chainName, KEY_RECORD_VERSION, MAX_KEYS, type KeyRecord } from '../../messages/Keyring.ts';
import type { Party } from '../../messages/statement.ts';
import type { Rows } from '../../storage/schema.ts';
import { takeTurn, turnOf, type Turn } from '../admission/submission.ts';
import { checkKeyIsFree, keepKey, obtainKey, type KeyOptions } from '../identity/registration.ts';
import { readRelaySecrets } from '../identity/relaySecrets.ts';
import { readGroup } from '../reading/groups.ts';
import { allChats } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import { readKeyring, withId } from '../stored/Directory.ts';
import { findEntry, statementIn } from '../stored/entries.ts';
import { signed, type Route } from './sending.ts';

type Row = Rows['users'];

/**
 * Every record travels in the user's card, which a relay limits. Past this many characters, a change of key stands by
 * the old key's statements with an affirmation in each chat instead of a list in its record.
 */
const RECORDS_BUDGET = 200_000;
const TIP_CHARACTERS = 180;

/** The last statement of a chain and, if the user can still write in its chat, the way there. */
interface Tip {
  tip: KeyRecord['standsBy'][number];
  route: Route | undefined;
}

export interface KeyChange {
  /** Replace the current key with this one. */
  next?: KeyOptions;
  /** The fingerprint of a key, current or earlier, that someone else may hold. */
  revoke?: string;
}

/** Rotates, revokes or both, in one write. A private key that is given up is deleted. */
export async function changeKey(core: Core, party: Party, { next, revoke }: KeyChange): Promise<void> {
  const successor = next && (await obtainKey(next));
  await takeTurn(core, async (turn) => {
    const { users } = turn;
    const user = withId(users, 'sender', party);
    const current = await core.directory.signingKey(user);
    let row = await core.directory.row(user.id);
    if (successor && successor.pem === undefined && (await readRelaySecrets(core, row)).seat)
      throw new CountersignError('not-allowed', 'An outside signer cannot be shared with linked devices.');
    if (successor && row.publicKeys.length >= MAX_KEYS)
      throw new CountersignError('too-large', `A user has at most ${MAX_KEYS} keys in all. Make a new user.`);
    const tips = await lastStatements(turn, user, current.publicKey.fingerprint);
    const room = successor
      ? (RECORDS_BUDGET - JSON.stringify(row.keyRecords).length) / (revoke ? 2 : 1)
      : Infinity;
    const affirmed = tips.length * TIP_CHARACTERS > room ? tips.filter(({ route }) => route) : [];
    const standsBy = tips.flatMap((each) => (affirmed.includes(each) ? [] : each.tip));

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
      row.privateKey = await keepKey(core, successor);
    }
    if (revoke) {
      // A key that was replaced earlier made nothing after that.
      const last = user.keyring?.recordsOf(revoke)[0]?.standsBy ?? standsBy;
      row = await withRecord(row, { type: 'revocation', key: revoke, standsBy: last }, [
        successor ?? current,
      ]);
    }
    if (!(await readKeyring(row)).current) row.privateKey = undefined;
    const after = [await core.directory.identity(row), ...users.filter(({ id }) => id !== user.id)];
    const later = turnOf(core, after);
    for (const { tip, route } of affirmed)
      if (route)
        await later.admission.admit(
          await signed(later, route, { type: 'affirm', target: tip.id, fields: {} }, successor),
        );
    await later.staging.commit({ also: [{ table: 'users', put: row }] });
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

/** Only of the chains that this key has signed in: a record says nothing about other keys. */
async function lastStatements({ core, staging }: Turn, user: Party, key: string): Promise<Tip[]> {
  const tips: Tip[] = [];
  for (const chat of await allChats(core.store)) {
    const to = membersOf(chat).find((id) => id !== user.id) ?? user.id;
    for (const [chain, { seq, id }] of Object.entries((await staging.chat(chat)).heads)) {
      const [from, device = ''] = chain.split('/');
      if (from !== user.id) continue;
      const row = await findEntry(core.store, id);
      const statement = row && (await statementIn(row));
      if (statement && statement.key !== key) continue;
      const group = isGroupChat(chat) ? await readGroup(core, await staging.chat(chat)) : undefined;
      const writable = statement && (!group || (!group.damaged && group.group.has(user.id)));
      tips.push({
        tip: { chain: await chainName(user.id, to, device), seq, id },
        route: writable ? statement : undefined,
      });
    }
  }
  return tips;
}
