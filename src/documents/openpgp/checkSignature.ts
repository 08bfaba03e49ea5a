import type { Key, SignaturePacket } from 'openpgp';
import type { Bytes } from '../../crypto/bytes.ts';
import { messageOf } from '../../error.ts';
import { quoted } from '../../messages/visible.ts';
import { Unsupported, type Examination } from '../Examination.ts';
import { withCrLf } from '../lineEnds.ts';
import { judgeKey } from './judgeKey.ts';
import { nameOf } from './keyring.ts';
import { ANY_TIME, lenientConfig, library } from './library.ts';
import { LIMITS, OverLimit } from './limits.ts';
import { signingKeysFor, type SigningKey } from './signingKey.ts';

const WEAK_HASHES: Partial<Record<number, string>> = { 2: 'SHA-1', 3: 'RIPEMD-160' };
const SHORTEST_KEY = 2048;

export interface Target {
  data: Bytes;
  covers: string;
}

/** Reports on one signature packet. If it holds, says whether it is over text or over exact bytes. */
export async function checkSignature(
  body: Bytes,
  { data, covers }: Target,
  keyring: Key[],
  exam: Examination,
): Promise<'text' | 'binary' | undefined> {
  const signature = await readSignature(body);
  const mode = signature.signatureType === (await library()).enums.signature.text ? 'text' : 'binary';
  const candidates = await signingKeysFor(signature.issuerKeyID, keyring);
  if (candidates.length === 0) {
    const id = signature.issuerKeyID.toHex().toUpperCase() || 'of the signer';
    exam.fault('unchecked', 'key-needed', `The OpenPGP key ${id} is needed to check this signature.`);
    return undefined;
  }

  const isTrusted = ({ primary }: SigningKey): boolean =>
    exam.given.fingerprints.includes(primary.getFingerprint());
  const signed = mode === 'text' ? withCrLf(data) : data;
  let failure;
  for (const key of candidates.toSorted((a, b) => Number(isTrusted(b)) - Number(isTrusted(a)))) {
    const reason = await failureOf(signature, key, signed);
    if (reason === undefined) {
      noteWeakness(exam, signature, key);
      const claimedTime = signature.created?.toISOString();
      exam.addSigner({ ...(await judgeKey(exam, key, signature)), covers, claimedTime });
      return mode;
    }
    failure ??= { reason, owner: quoted(await nameOf(key.primary)) };
  }
  if (failure) reportFailure(exam, failure);
  return undefined;
}

async function readSignature(body: Bytes): Promise<SignaturePacket> {
  if (body.length > LIMITS.signatureBytes)
    throw new OverLimit(`${LIMITS.signatureBytes / 1000} kB in one signature`);
  const { SignaturePacket, enums } = await library();
  const signature = new SignaturePacket();
  try {
    signature.read(body);
  } catch (error) {
    if (!(error instanceof Error) || error.name !== 'UnsupportedError') throw error;
    throw new Unsupported(`A signature is of a kind that cannot be checked here: ${quoted(error.message)}`);
  }
  // The other types do not depend on the data, and so would hold over any.
  if (signature.signatureType !== enums.signature.binary && signature.signatureType !== enums.signature.text)
    throw new Unsupported('A signature in this file is not one over a document.');
  return signature;
}

async function failureOf(
  signature: SignaturePacket,
  { packet }: SigningKey,
  binary: Bytes,
): Promise<string | undefined> {
  const { createMessage, enums } = await library();
  const [literal = {}] = (await createMessage({ binary })).packets;
  return signature
    .verify(
      packet,
      signature.signatureType ?? enums.signature.binary,
      literal,
      ANY_TIME,
      true,
      await lenientConfig(),
    )
    .then(() => undefined, messageOf);
}

/** The library's errors have no codes. One that is not known here leaves the signature unchecked. */
function reportFailure(exam: Examination, { reason, owner }: { reason: string; owner: string }): void {
  if (reason.includes('digest did not match'))
    exam.fault('modified', 'changed', `The content is not what ${owner} signed.`);
  else if (/verification failed|does not match issuer key/.test(reason))
    exam.fault('modified', 'bad-signature', `The signature does not match the key of ${owner}.`);
  else
    exam.fault(
      'unchecked',
      'unsupported',
      `The signature of ${owner} cannot be checked here: ${quoted(reason)}`,
    );
}

function noteWeakness(exam: Examination, signature: SignaturePacket, key: SigningKey): void {
  const hash = WEAK_HASHES[signature.hashAlgorithm ?? 0];
  if (hash) exam.note('weak', `A signature uses ${hash}, which is weak.`);
  for (const packet of [key.packet, key.primary.keyPacket]) {
    const { algorithm, bits = Infinity } = packet.getAlgorithmInfo();
    if (algorithm === 'dsa') exam.note('weak', 'A signer’s key uses DSA, which is weak.');
    if (bits < SHORTEST_KEY) exam.note('weak', `A signer’s key has only ${bits} bits, which is weak.`);
  }
}
