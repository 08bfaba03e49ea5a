import { withoutSpace } from '../../crypto/bytes.ts';
import type { PublicKey } from '../../crypto/keys.ts';
import { SALT_LENGTH, verify } from '../../crypto/signature.ts';
import { CountersignError } from '../../error.ts';
import { bodyChanged } from '../../messages/body.ts';
import { parseStatement, type Envelope, type Statement } from '../../messages/statement.ts';
import { quoted } from '../../messages/visible.ts';
import { EntryRow, wellFormed } from '../../storage/schema.ts';
import { wrongKey } from '../identity/authentication.ts';
import type { Core } from '../stored/Core.ts';
import type { Identity } from '../stored/Directory.ts';
import { bodyLabel } from '../stored/entries.ts';

/** How far back a signature is looked for among stored messages. */
const RECENT_ENTRIES = 200;

interface Suspect {
  envelope: Envelope;
  statement: Statement;
  key: PublicKey;
}

/** Says why a signature failed, by finding what it does sign. The message is refused whatever is found. */
export async function diagnose(
  core: Core,
  users: readonly Identity[],
  suspect: Suspect,
): Promise<CountersignError> {
  return (
    (await nameOnly(suspect)) ??
    (await otherKey(users, suspect)) ??
    (await otherSalt(suspect)) ??
    (await otherMessage(core, suspect)) ??
    new CountersignError(
      'bad-signature',
      `The signature does not match the statement. It must be RSA-PSS with SHA-256 and salt ${SALT_LENGTH}, in Base64, by the sender’s key.`,
    )
  );
}

type Diagnosis = Promise<CountersignError | undefined>;

async function nameOnly({ envelope, statement, key }: Suspect): Diagnosis {
  if (!(await verify(key, statement.from.name, envelope.signature))) return undefined;
  const message =
    'The signature covers only the sender’s name, so it would fit any message. Sign the statement.';
  return new CountersignError('name-only-signature', message);
}

async function otherKey(users: readonly Identity[], { envelope, statement }: Suspect): Diagnosis {
  for (const { id, keyring } of users) {
    for (const key of keyring?.keys ?? []) {
      if (!(await verify(key, envelope.statement, envelope.signature))) continue;
      if (id !== statement.from.id) return wrongKey(users, key.fingerprint, statement.from);
      return new CountersignError('key-retired', 'It was signed with a key that the sender has given up.');
    }
  }
  return undefined;
}

async function otherSalt({ envelope, key }: Suspect): Diagnosis {
  // OpenSSL signs with the longest salt that fits unless it is told otherwise.
  const longest = Math.ceil((key.bits - 1) / 8) - 34;
  for (const length of [longest, 0, 20, 48, 64]) {
    if (await verify(key, envelope.statement, envelope.signature, length)) {
      const hint = `With openssl, add -sigopt rsa_pss_saltlen:${SALT_LENGTH}.`;
      const message = `The signature uses salt ${length}, and Countersign needs salt ${SALT_LENGTH}. ${hint}`;
      return new CountersignError('wrong-salt-length', message);
    }
  }
  return undefined;
}

async function otherMessage(core: Core, suspect: Suspect): Diagnosis {
  const original = await findSigned(core, suspect);
  if (!original) return undefined;
  const { to, time } = parseStatement(original.statement);
  if (to.id !== suspect.statement.to.id) {
    return new CountersignError(
      'receiver-changed',
      `The receiver was changed: it was signed for ${quoted(to.name)}.`,
    );
  }
  if (withoutSalt(original.body) !== withoutSalt(suspect.envelope.body)) return bodyChanged();
  if (time !== suspect.statement.time) {
    return new CountersignError('time-changed', `The time was changed: it was signed as ${time}.`);
  }
  return undefined;
}

async function findSigned(
  core: Core,
  { envelope, key }: Suspect,
): Promise<Core['offered'][number] | undefined> {
  for (const offer of core.offered) {
    if (await verify(key, offer.statement, envelope.signature)) return offer;
  }
  const signature = withoutSpace(envelope.signature);
  const row = (await core.store.list('entries', { reverse: true, limit: RECENT_ENTRIES }))
    .map((stored) => wellFormed(EntryRow, stored))
    .find((each) => each?.signature === signature);
  if (!row || !(await verify(key, row.statement, signature))) return undefined;
  const body = await core.vault.openText(bodyLabel(row.id), row.body);
  return body === undefined ? undefined : { statement: row.statement, body };
}

function withoutSalt(body: string): string {
  return body.replace(/"salt":"[0-9a-f]{32}"/, '');
}
