import { Attributes, CertificationRequestInfo } from '@peculiar/asn1-csr';
import { OctetString } from '@peculiar/asn1-schema';
import * as x509 from '@peculiar/asn1-x509';
import { hex } from '@scure/base';
import { randomBytes, type Bytes } from '../../crypto/bytes.ts';
import type { SigningKey } from '../../crypto/keys.ts';
import { fromPem } from '../../crypto/pem.ts';
import { CountersignError } from '../../error.ts';
import { digest } from '../algorithms.ts';
import { bufferOf, decode, encode } from '../asn1.ts';
import { OUR_SCHEME } from '../schemes.ts';
import { Certificate } from './Certificate.ts';
import { Crl } from './Crl.ts';
import { COMMON_NAME } from './names.ts';
import type { Request } from './Request.ts';
import { signStructure } from './Signed.ts';

const DAY_MS = 86_400_000;
const OWN_DAYS = 3650;

/** Someone whose clock is a little behind must not find a new certificate not yet valid. */
const CLOCK_SKEW_MS = 300_000;

const { digitalSignature, nonRepudiation, keyCertSign, cRLSign } = x509.KeyUsageFlags;

export interface Authority {
  key: SigningKey;
  certificate: Certificate;
}

interface Holder {
  subject: x509.Name;
  subjectPKInfo: x509.SubjectPublicKeyInfo;
}

export function selfSigned(key: SigningKey, name: string, { authority = false } = {}): Promise<Certificate> {
  return certify(holderOf(key, name), { key }, OWN_DAYS, authority);
}

export function makeRequest(key: SigningKey, name: string): Promise<Bytes> {
  return signStructure(
    key,
    new CertificationRequestInfo({ ...holderOf(key, name), attributes: new Attributes() }),
  );
}

/** Takes only the subject and key from the request. The certificate ends no later than the authority's own. */
export async function issue(authority: Authority, request: Request, days: number): Promise<Certificate> {
  if (!(await request.signedBy(request.spki).catch(() => false)))
    throw new CountersignError('bad-signature', 'This request is not signed by the key that it names.');
  if (authority.certificate.notAfter < new Date())
    throw new CountersignError('bad-certificate', 'This authority’s own certificate has expired.');
  return certify(request.fields, authority, days, false);
}

/** The list that follows `earlier`, with more serial numbers revoked from now. It is good as long as the authority. */
export async function nextCrl(
  { key, certificate }: Authority,
  earlier: readonly Crl[],
  serials: readonly string[],
): Promise<Crl> {
  const now = wholeSecond(Date.now());
  const revoked = [
    ...new Map([
      ...serials.map((serial) => [serial, now] as const),
      ...earlier.flatMap((crl) => [...crl.revoked]),
    ]),
  ];
  const entries = revoked.map(
    ([serial, date]) =>
      new x509.RevokedCertificate({
        userCertificate: bufferOf(hex.decode(serial)),
        revocationDate: new x509.Time(date),
      }),
  );
  const list = new x509.TBSCertList({
    version: x509.Version.v2,
    signature: OUR_SCHEME,
    issuer: certificate.fields.subject,
    thisUpdate: new x509.Time(now),
    nextUpdate: new x509.Time(certificate.notAfter),
    revokedCertificates: entries.length > 0 ? entries : undefined,
    crlExtensions: [
      await issuerKeyId(certificate.fields.subjectPublicKeyInfo),
      // Entries are only ever added, so their count numbers the lists.
      extension(x509.id_ce_cRLNumber, new x509.CRLNumber(entries.length + 1)),
    ],
  });
  return Crl.read(await signStructure(key, list));
}

async function certify(
  { subject, subjectPKInfo }: Holder,
  { key, certificate: issuer }: Partial<Authority> & { key: SigningKey },
  days: number,
  isAuthority: boolean,
): Promise<Certificate> {
  const usage = digitalSignature | nonRepudiation | (isAuthority ? keyCertSign | cRLSign : 0);
  const end = Math.min(Date.now() + days * DAY_MS, issuer?.notAfter.getTime() ?? Infinity);
  const fields = new x509.TBSCertificate({
    version: x509.Version.v3,
    serialNumber: newSerial(),
    signature: OUR_SCHEME,
    issuer: issuer?.fields.subject ?? subject,
    validity: new x509.Validity({
      notBefore: wholeSecond(Date.now() - CLOCK_SKEW_MS),
      notAfter: wholeSecond(end),
    }),
    subject,
    subjectPublicKeyInfo: subjectPKInfo,
    extensions: new x509.Extensions([
      extension(
        x509.id_ce_basicConstraints,
        new x509.BasicConstraints(isAuthority ? { cA: true, pathLenConstraint: 0 } : {}),
        true,
      ),
      extension(x509.id_ce_keyUsage, new x509.KeyUsage(usage), true),
      extension(x509.id_ce_subjectKeyIdentifier, new x509.SubjectKeyIdentifier(await keyIdOf(subjectPKInfo))),
      await issuerKeyId(issuer?.fields.subjectPublicKeyInfo ?? subjectPKInfo),
    ]),
  });
  return Certificate.read(await signStructure(key, fields));
}

/** The first byte keeps the number positive and its encoding minimal. */
export const newSerial = (): ArrayBuffer => bufferOf(randomBytes(17).with(0, 1));

export function nameOf(name: string): x509.Name {
  const field = new x509.AttributeTypeAndValue({
    type: COMMON_NAME,
    value: new x509.AttributeValue({ utf8String: name }),
  });
  return new x509.Name([new x509.RelativeDistinguishedName([field])]);
}

function holderOf({ publicKey }: SigningKey, name: string): Holder {
  return {
    subject: nameOf(name),
    subjectPKInfo: decode(fromPem('PUBLIC KEY', publicKey.pem), x509.SubjectPublicKeyInfo),
  };
}

export function extension(extnID: string, value: object, critical = false): x509.Extension {
  return new x509.Extension({ extnID, critical, extnValue: new OctetString(encode(value)) });
}

/** As RFC 7093 gives it. */
async function keyIdOf({ subjectPublicKey }: x509.SubjectPublicKeyInfo): Promise<Bytes> {
  return (await digest('SHA-256', new Uint8Array(subjectPublicKey))).slice(0, 20);
}

async function issuerKeyId(key: x509.SubjectPublicKeyInfo): Promise<x509.Extension> {
  const keyIdentifier = new x509.KeyIdentifier(await keyIdOf(key));
  return extension(x509.id_ce_authorityKeyIdentifier, new x509.AuthorityKeyIdentifier({ keyIdentifier }));
}

export const wholeSecond = (time: number): Date => new Date(time - (time % 1000));
