import {
  anyExtendedKeyUsage,
  id_kp_clientAuth,
  id_kp_emailProtection,
  id_kp_timeStamping,
  Version,
} from '@peculiar/asn1-x509';
import { sameBytes } from '../../crypto/bytes.ts';
import { messageOf } from '../../error.ts';
import type { Trust } from '../../messages/verdict.ts';
import { quoted } from '../../messages/visible.ts';
import { day } from '../day.ts';
import type { Certificate } from './Certificate.ts';
import { inheritedKey, type Pki } from './Pki.ts';
import { EFFECTS, problem, type Problem } from './problems.ts';
import { revocationProblem } from './revocation.ts';

/** Certificates that name each other can make endless paths. */
const MAX_STEPS = 100;
const MAX_PATHS = 10;

/** Mail, identity cards, and the document signing of RFC 9336, Microsoft and Adobe. */
const SIGNING_PURPOSES = [
  anyExtendedKeyUsage,
  id_kp_emailProtection,
  id_kp_clientAuth,
  '1.3.6.1.5.5.7.3.36',
  '1.3.6.1.4.1.311.10.3.12',
  '1.2.840.113583.1.1.5',
];

/** What the certificate's key is relied on for. */
export type Use = 'signing' | 'timestamping' | 'any';

export interface Validation {
  /** From the certificate itself up to a trusted one, or as far as it goes. */
  path: Certificate[];
  anchored: boolean;
  trust: Trust;
  problems: Problem[];
}

/** The best of the paths from a certificate to a trusted one, at the given time (RFC 5280, without policies). */
export async function validatePath(pki: Pki, certificate: Certificate, use: Use): Promise<Validation> {
  const { anchored, longest } = findPaths(pki, certificate);
  let best: Validation | undefined;
  for (const path of anchored.slice(0, MAX_PATHS)) {
    const next = await validate(pki, path, use);
    if (!best || badness(next) < badness(best)) best = next;
  }
  if (best) return best;
  const top = longest.at(-1) ?? certificate;
  const reason = top.selfIssued
    ? 'is vouched for only by itself, and anyone can make one with that name'
    : `was issued by ${quoted(top.issuerName)}, whom you do not trust`;
  const problems = [
    problem('unknown-issuer', top, reason),
    ...dateProblems(pki, certificate),
    ...usageProblems(certificate, use),
  ];
  return { path: longest, anchored: false, trust: 'unknown', problems };
}

/** A revocation comes before a mere doubt, so that a second path cannot hide it. */
function badness({ trust, problems }: Validation): number {
  const has = (wanted: Problem['code']): boolean => problems.some(({ code }) => code === wanted);
  const rank = has('bad-certificate-signature')
    ? 4
    : has('revoked')
      ? 1
      : { trusted: 0, unknown: 2, rejected: 3 }[trust];
  return rank * 1000 + problems.length;
}

function findPaths(pki: Pki, start: Certificate): { anchored: Certificate[][]; longest: Certificate[] } {
  const anchored: Certificate[][] = [];
  const queue = [[start]];
  for (const path of queue) {
    const top = path.at(-1) ?? start;
    if (pki.anchors.has(top)) anchored.push(path);
    else if (queue.length < MAX_STEPS)
      queue.push(
        ...pki
          .issuersOf(top)
          .flatMap((issuer) => (path.includes(issuer) ? [] : [[...path, issuer]]))
          .slice(0, MAX_STEPS),
      );
  }
  return { anchored, longest: queue.at(-1) ?? [start] };
}

async function validate(pki: Pki, path: Certificate[], use: Use): Promise<Validation> {
  const problems: Problem[] = [];
  for (const [index, certificate] of path.entries()) {
    const above = path.slice(index + 1);
    const restriction = certificate.unknownRestriction;
    problems.push(...dateProblems(pki, certificate));
    problems.push(
      ...(index === 0
        ? usageProblems(certificate, use)
        : issuerProblems(certificate, path.slice(1, index), !above[0])),
    );
    if (restriction)
      problems.push(
        problem(
          'unsupported',
          certificate,
          `has a restriction (${restriction.slice(0, 60)}) that is not supported`,
        ),
      );
    const found =
      above[0] &&
      ((await signatureProblem(pki, certificate, above[0])) ??
        (await revocationProblem(pki, certificate, above)));
    if (found) problems.push(found);
  }
  problems.push(...(await revokedFromAbove(pki, path)));
  // Whoever gives a list for one issuer on the path wants revocation checked. Otherwise the doubt only informs.
  const strict = pki.givenCrls.some(({ issuerId }) => path.some(({ subjectId }) => subjectId === issuerId));
  const effects = problems
    .filter(({ code }) => strict || code !== 'revocation-unknown')
    .map(({ code }) => EFFECTS[code]);
  return {
    path,
    anchored: true,
    trust: effects.includes('rejected') ? 'rejected' : (effects[0] ?? 'trusted'),
    problems,
  };
}

/** Trusting a certificate directly does not undo its issuer's word that it is revoked. */
async function revokedFromAbove(pki: Pki, path: readonly Certificate[]): Promise<Problem[]> {
  const top = path.at(-1);
  if (!top || top.selfIssued || path.length > MAX_PATHS) return [];
  for (const issuer of pki.issuersOf(top).slice(0, MAX_PATHS)) {
    if (path.includes(issuer) || (await signatureProblem(pki, top, issuer))) continue;
    const found = await revocationProblem(pki, top, [issuer]);
    return found?.code === 'revoked' ? [found] : revokedFromAbove(pki, [...path, issuer]);
  }
  return [];
}

function dateProblems({ given: { at } }: Pki, certificate: Certificate): Problem[] {
  const { notBefore, notAfter } = certificate;
  if (at < notBefore) return [problem('not-yet-valid', certificate, `is not valid before ${day(notBefore)}`)];
  return at > notAfter ? [problem('expired', certificate, `expired on ${day(notAfter)}`)] : [];
}

function usageProblems(certificate: Certificate, use: Use): Problem[] {
  const { purposes } = certificate;
  const meant =
    use === 'timestamping'
      ? purposes?.includes(id_kp_timeStamping)
      : (purposes?.some((each) => SIGNING_PURPOSES.includes(each)) ?? true);
  if (use === 'any' || (meant && certificate.allows('digitalSignature', 'nonRepudiation'))) return [];
  return [problem('wrong-key-usage', certificate, `is not meant for ${use} documents`)];
}

function issuerProblems(
  issuer: Certificate,
  issuersBelow: readonly Certificate[],
  isAnchor: boolean,
): Problem[] {
  // A root of version 1 has no way to say that it is an authority.
  const oldRoot = isAnchor && issuer.selfIssued && issuer.fields.version === Version.v1;
  if (!oldRoot && !issuer.constraints?.cA)
    return [problem('issuer-not-allowed', issuer, 'is not that of an authority')];
  if (!issuer.allows('keyCertSign'))
    return [problem('wrong-key-usage', issuer, 'is not meant for signing certificates')];
  const limit = issuer.constraints?.pathLenConstraint ?? Infinity;
  if (issuersBelow.filter(({ selfIssued }) => !selfIssued).length <= limit) return [];
  return [problem('issuer-not-allowed', issuer, `allows at most ${limit} further authorities below it`)];
}

async function signatureProblem(
  pki: Pki,
  certificate: Certificate,
  issuer: Certificate,
): Promise<Problem | undefined> {
  try {
    const key = pki.keyOf(issuer);
    if (
      (await certificate.signedBy(key)) &&
      sameBytes(inheritedKey(certificate, key), pki.keyOf(certificate))
    )
      return undefined;
    return problem(
      'bad-certificate-signature',
      certificate,
      `does not carry a good signature from ${quoted(issuer.name)}`,
    );
  } catch (error) {
    return {
      code: 'unsupported',
      message: `The certificate of ${quoted(certificate.name)} cannot be checked. ${messageOf(error)}`,
    };
  }
}
