import { SubjectPublicKeyInfo } from '@peculiar/asn1-x509';
import { sameBytes, toHex, type Bytes } from '../../crypto/bytes.ts';
import { decode, encode } from '../asn1.ts';
import { Unsupported, type Given } from '../Examination.ts';
import { DSA } from '../schemes.ts';
import { Certificate } from './Certificate.ts';
import { Crl } from './Crl.ts';

const MAX_CARRIED = 1000;

export interface Carried {
  certificates?: readonly Bytes[];
  crls?: readonly Bytes[];
}

/** The certificates and revocation lists at hand: those given from outside, and those that the evidence carries. */
export class Pki {
  readonly given: Given;
  /** Trusted ones first. */
  readonly certificates: Certificate[] = [];
  readonly anchors = new Set<Certificate>();
  readonly crls: Crl[];
  readonly givenCrls: Crl[];

  /** What cannot be read is left out, and so vouches for nothing. */
  static async of(given: Given, ...carried: (Carried | undefined)[]): Promise<Pki> {
    const certificates = carried.flatMap((each) => each?.certificates ?? []);
    const crls = carried.flatMap((each) => each?.crls ?? []);
    if (certificates.length + crls.length > MAX_CARRIED)
      throw new Unsupported(`A file may carry at most ${MAX_CARRIED} certificates and revocation lists.`);
    const pki = new Pki(given, crls);
    const anchors = new Set(given.anchors.map(toHex));
    const distinct = new Map(
      [...given.anchors, ...certificates, ...given.certificates].map((der) => [toHex(der), der]),
    );
    for (const [id, der] of distinct) {
      const certificate = await Certificate.read(der).catch(() => undefined);
      if (certificate) pki.certificates.push(certificate);
      if (certificate && anchors.has(id) && !given.revokedKeys?.includes(certificate.fingerprint))
        pki.anchors.add(certificate);
    }
    return pki;
  }

  private constructor(given: Given, carried: readonly Bytes[]) {
    this.given = given;
    this.givenCrls = given.crls.flatMap(readableCrl);
    this.crls = [...this.givenCrls, ...carried.flatMap(readableCrl)];
  }

  /** Trusts every root at hand, in place of what was given. */
  trustAllRoots(): void {
    this.anchors.clear();
    for (const each of this.certificates)
      if (each.selfIssued && !this.given.revokedKeys?.includes(each.fingerprint)) this.anchors.add(each);
  }

  /** The copy that is at hand, which may be a trusted one. */
  same(certificate: Certificate): Certificate {
    return this.certificates.find(({ der }) => sameBytes(der, certificate.der)) ?? certificate;
  }

  /** By name and key identifier. No signature is checked. */
  issuersOf({ issuerId, issuerKeyId }: Certificate): Certificate[] {
    return this.certificates.filter(
      ({ subjectId, keyId }) => subjectId === issuerId && (!keyId || !issuerKeyId || keyId === issuerKeyId),
    );
  }

  /** A certificate's key, made whole if it is a DSA key that inherits. The path check confirms from whom. */
  keyOf(certificate: Certificate, depth = 0): Bytes {
    const issuer = inherits(certificate) && depth < 10 && this.issuersOf(certificate)[0];
    return issuer ? inheritedKey(certificate, this.keyOf(issuer, depth + 1)) : certificate.spki;
  }
}

function inherits({ fields }: Certificate): boolean {
  const { algorithm, parameters } = fields.subjectPublicKeyInfo.algorithm;
  return algorithm === DSA && !parameters;
}

export function inheritedKey(certificate: Certificate, issuerKey: Bytes): Bytes {
  if (!inherits(certificate)) return certificate.spki;
  const { algorithm } = decode(issuerKey, SubjectPublicKeyInfo);
  const { subjectPublicKey } = certificate.fields.subjectPublicKeyInfo;
  return algorithm.algorithm === DSA
    ? encode(new SubjectPublicKeyInfo({ algorithm, subjectPublicKey }))
    : certificate.spki;
}

function readableCrl(der: Bytes): Crl[] {
  try {
    return [Crl.read(der)];
  } catch {
    return [];
  }
}
