import { sha256 } from '../../crypto/sha256.ts';
import { verify } from '../../crypto/signature.ts';
import { CountersignError } from '../../error.ts';
import { checkMedia, mediaOf, openBody, openErasableBody, type Content } from '../../messages/body.ts';
import { chatOf } from '../../messages/chain.ts';
import { Keyring } from '../../messages/Keyring.ts';
import { parseStatement, type Envelope, type Statement } from '../../messages/statement.ts';
import type { Dispute, History, Signed } from '../../rules/history.ts';
import type { Provenance } from '../../rules/placement.ts';
import { standingOf } from '../../rules/standing.ts';
import { signerOf } from '../identity/authentication.ts';
import type { Verified } from '../reading/inspection.ts';
import type { Core } from '../stored/Core.ts';
import type { Identity } from '../stored/Directory.ts';
import { storedHistory } from '../stored/storedHistory.ts';
import type { diagnose } from './diagnosis.ts';

/** What an envelope must pass wherever it belongs: its form, its signer, their standing, its signature, body and media. */
export async function checkEnvelope(
  core: Core,
  users: readonly Identity[],
  envelope: Envelope,
  { from }: Provenance,
): Promise<Verified> {
  const statement = parseStatement(envelope.statement);
  const signed = { id: await sha256(envelope.statement), statement };
  const { key, keyring } = signerOf(users, statement);
  const dispute = await checkStanding(storedHistory(core, users, chatOf(statement)), signed, keyring, from);
  await checkSignature(core, users, { envelope, statement, key });
  const content = await checkBody(statement, envelope.body, from);
  const media = await checkItsMedia(content, envelope.media);
  return { ...signed, content, dispute, envelope: { ...envelope, media } };
}

/** What others pass on is evidence even if its signer has disowned it, and is admitted as disputed. */
async function checkStanding(
  history: History,
  signed: Signed,
  keyring: Keyring,
  from: Provenance['from'],
): Promise<Dispute | undefined> {
  const { dispute } = await standingOf(history, signed, keyring);
  if (!dispute || from !== 'here') return dispute;
  const message = `It was signed with a key that was ${keyring.status(signed.statement.key)}, and its owner does not stand by it.`;
  throw new CountersignError('key-retired', message);
}

async function checkSignature(
  core: Core,
  users: readonly Identity[],
  attempt: Parameters<typeof diagnose>[2],
): Promise<void> {
  const { key, envelope } = attempt;
  if (!(await verify(key, envelope.statement, envelope.signature)))
    throw await (await import('./diagnosis.ts')).diagnose(core, users, attempt);
}

/** One from elsewhere may come without its body. */
function checkBody(statement: Statement, body: string, from: Provenance['from']): Promise<Content> {
  return (from === 'here' ? openBody : openErasableBody)(statement, body);
}

async function checkItsMedia(content: Content, media: Envelope['media']): Promise<Envelope['media']> {
  const described = mediaOf(content);
  return described && checkMedia(described, media);
}
