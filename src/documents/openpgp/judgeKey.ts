import type { SignaturePacket } from 'openpgp';
import type { Finding } from '../../messages/verdict.ts';
import { quoted } from '../../messages/visible.ts';
import { day } from '../day.ts';
import type { Examination, Judged } from '../Examination.ts';
import { nameOf, type WholeKey } from './keyring.ts';
import { ANY_TIME, lenientConfig, library } from './library.ts';
import { holds, type SigningKey } from './signingKey.ts';

const SIGNS_DATA = 0x02;
/** A key that was superseded or retired was good until then. Any other reason reaches back in time. */
const ORDERLY_REASONS = [1, 3];

/** Adds the findings on trust for a signature that holds. */
export async function judgeKey(
  exam: Examination,
  key: SigningKey,
  signature: SignaturePacket,
): Promise<Judged> {
  const { at, fingerprints } = exam.given;
  const name = await nameOf(key.primary);
  const fingerprint = key.primary.getFingerprint();
  const owner = quoted(name);
  const objections = [
    ...(await revocations(key, owner, at)),
    ...(await validity(key, owner, at)),
    ...expiry(`The signature of ${owner}`, Number(signature.getExpirationTime()), at),
  ];
  if (Number(signature.created) < Number(key.packet.created))
    objections.push({
      code: 'not-yet-valid',
      message: `The signature of ${owner} is dated before its key was made.`,
    });

  for (const { code, message } of objections) exam.note(code, message);
  if (objections.length > 0) return { name, fingerprint, trust: 'rejected' };
  if (fingerprints.includes(fingerprint))
    return { name, fingerprint, trust: 'trusted', trustedThrough: fingerprint };
  exam.note(
    'unknown-signer',
    `The key of ${owner} is not one that you trust. Anyone can put a name on a key.`,
  );
  return { name, fingerprint, trust: 'unknown' };
}

async function revocations(
  { primary, packet, subkey }: SigningKey,
  owner: string,
  at: Date,
): Promise<Finding[]> {
  const { keyRevocation, subkeyRevocation } = (await library()).enums.signature;
  const key = primary.keyPacket;
  const found: Finding[] = [];
  for (const [what, type, signatures] of [
    ['key', keyRevocation, primary.revocationSignatures],
    ['signing subkey', subkeyRevocation, subkey?.revocations ?? []],
  ] as const) {
    for (const revocation of signatures) {
      const time = Number(revocation.created);
      if (ORDERLY_REASONS.includes(revocation.reasonForRevocationFlag ?? 0) && time > Number(at)) continue;
      if (await holds(revocation, key, type, { key, bind: packet }))
        found.push({ code: 'revoked', message: `The ${what} of ${owner} was revoked on ${day(time)}.` });
    }
  }
  return found;
}

async function validity(
  { primary, packet, subkey }: SigningKey,
  owner: string,
  at: Date,
): Promise<Finding[]> {
  const config = await lenientConfig();
  const own = await (primary as WholeKey)
    .getPrimarySelfSignature(ANY_TIME, undefined, config)
    .catch(() => {});
  if (!own) return [{ code: 'bad-key', message: `${owner} has no valid signature of its own on any name.` }];

  const end = await primary.getExpirationTime(undefined, config);
  const found = expiry(`The key of ${owner}`, Number(end ?? Infinity), at);
  if (subkey) {
    const lifetime = (subkey.binding.keyExpirationTime || Infinity) * 1000;
    const subkeyEnd = Math.min(Number(packet.created) + lifetime, Number(subkey.binding.getExpirationTime()));
    found.push(...expiry(`The signing subkey of ${owner}`, subkeyEnd, at));
  }
  if (packet.created > at)
    found.push({
      code: 'not-yet-valid',
      message: `The key of ${owner} was not made until ${day(packet.created)}.`,
    });
  const { keyFlags } = subkey?.binding ?? own;
  if (keyFlags && !((keyFlags[0] ?? 0) & SIGNS_DATA))
    found.push({ code: 'wrong-key-usage', message: `The key of ${owner} is not meant for signing.` });
  return found;
}

function expiry(what: string, end: number, at: Date): Finding[] {
  return end <= Number(at) ? [{ code: 'expired', message: `${what} expired on ${day(end)}.` }] : [];
}
