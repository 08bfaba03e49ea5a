import * as x509 from '@peculiar/asn1-x509';
import { toBytes, toHex, type Bytes } from '../../crypto/bytes.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { decode, encode } from '../asn1.ts';
import { nameId, shortName } from './names.ts';
import { Signed } from './Signed.ts';

const UNDERSTOOD = [
  x509.id_ce_basicConstraints,
  x509.id_ce_keyUsage,
  x509.id_ce_extKeyUsage,
  x509.id_ce_subjectAltName,
  x509.id_ce_certificatePolicies,
];

/** Limits that are not enforced here, so a certificate with one is not trusted even if it is not marked critical. */
const RESTRICTIONS = [x509.id_ce_nameConstraints, x509.id_ce_policyConstraints];

export class Certificate extends Signed {
  readonly fields: x509.TBSCertificate;
  readonly spki: Bytes;
  readonly name: string;
  readonly issuerName: string;
  readonly subjectId: string;
  readonly issuerId: string;
  readonly serial: string;
  readonly notBefore: Date;
  readonly notAfter: Date;
  readonly keyId: string | undefined;
  readonly issuerKeyId: string | undefined;
  readonly constraints: x509.BasicConstraints | undefined;
  readonly purposes: readonly string[] | undefined;
  readonly #usages: x509.KeyUsageType[] | undefined;
  #fingerprint = '';

  static async read(der: Uint8Array): Promise<Certificate> {
    const certificate = new Certificate(der);
    certificate.#fingerprint = await sha256(certificate.spki);
    return certificate;
  }

  private constructor(der: Uint8Array) {
    super(der);
    const fields = (this.fields = decode(this.signedBytes, x509.TBSCertificate));
    const idOf = (id?: x509.KeyIdentifier): string | undefined => id && toHex(toBytes(id.buffer));
    this.spki = encode(fields.subjectPublicKeyInfo);
    this.name = shortName(fields.subject);
    this.issuerName = shortName(fields.issuer);
    this.subjectId = nameId(fields.subject);
    this.issuerId = nameId(fields.issuer);
    this.serial = toHex(toBytes(fields.serialNumber));
    this.notBefore = dateOf(fields.validity.notBefore);
    this.notAfter = dateOf(fields.validity.notAfter);
    this.keyId = idOf(this.#extension(x509.id_ce_subjectKeyIdentifier, x509.SubjectKeyIdentifier));
    this.issuerKeyId = idOf(
      this.#extension(x509.id_ce_authorityKeyIdentifier, x509.AuthorityKeyIdentifier)?.keyIdentifier,
    );
    this.constraints = this.#extension(x509.id_ce_basicConstraints, x509.BasicConstraints);
    this.purposes = this.#extension(x509.id_ce_extKeyUsage, x509.ExtendedKeyUsage);
    this.#usages = this.#extension(x509.id_ce_keyUsage, x509.KeyUsage)?.toJSON();
  }

  /** Of its key. */
  get fingerprint(): string {
    return this.#fingerprint;
  }

  get selfIssued(): boolean {
    return this.subjectId === this.issuerId;
  }

  /** Whether trusting it vouches for times alone: for no signature of its holder's, and for nobody else. */
  get onlyWitnesses(): boolean {
    return !this.constraints?.cA && String(this.purposes) === x509.id_kp_timeStamping;
  }

  /** The identifier of an extension that must be obeyed, and is not understood. */
  get unknownRestriction(): string | undefined {
    return this.fields.extensions?.find(
      ({ extnID, critical }) => RESTRICTIONS.includes(extnID) || (critical && !UNDERSTOOD.includes(extnID)),
    )?.extnID;
  }

  allows(...anyOf: x509.KeyUsageType[]): boolean {
    return this.#usages?.some((usage) => anyOf.includes(usage)) ?? true;
  }

  #extension<T>(id: string, schema: new () => T): T | undefined {
    const found = this.fields.extensions?.find(({ extnID }) => extnID === id);
    return found && decode(found.extnValue.buffer, schema);
  }
}

/** An impossible date would pass every comparison, so it is refused. */
export function dateOf(time: x509.Time): Date {
  const date = time.getTime();
  if (Number.isNaN(date.getTime())) throw new Error('Expected a date');
  return date;
}
