import { createHash, generateKeyPairSync, sign } from 'node:crypto';
import * as x509 from '@peculiar/asn1-x509';
import { toPem } from '../../crypto/pem.ts';
import { bufferOf, decode, encode } from '../../documents/asn1.ts';
import { extension, nameOf, newSerial, wholeSecond } from '../../documents/x509/issuing.ts';
import { ECDSA_SHA_256 } from './WitnessKey.ts';

const DAY_MS = 86_400_000;
const YEARS = 30;

/** RFC 5280's bound on a common name. */
const MAX_NAME = 64;

/** A new key and its self-signed certificate, as one PEM text. */
export function makeWitnessKey(name: string, now: number): string {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
  const spki = decode(publicKey.export({ type: 'spki', format: 'der' }), x509.SubjectPublicKeyInfo);
  const keyId = createHash('sha256').update(new Uint8Array(spki.subjectPublicKey)).digest().subarray(0, 20);
  const subject = nameOf(name.slice(-MAX_NAME));
  const { digitalSignature, nonRepudiation } = x509.KeyUsageFlags;
  const tbsCertificate = new x509.TBSCertificate({
    version: x509.Version.v3,
    serialNumber: newSerial(),
    signature: ECDSA_SHA_256,
    issuer: subject,
    validity: new x509.Validity({
      notBefore: wholeSecond(now - DAY_MS),
      notAfter: wholeSecond(now + YEARS * 365.25 * DAY_MS),
    }),
    subject,
    subjectPublicKeyInfo: spki,
    extensions: new x509.Extensions([
      extension(x509.id_ce_basicConstraints, new x509.BasicConstraints(), true),
      extension(x509.id_ce_keyUsage, new x509.KeyUsage(digitalSignature | nonRepudiation), true),
      extension(x509.id_ce_extKeyUsage, new x509.ExtendedKeyUsage([x509.id_kp_timeStamping]), true),
      extension(x509.id_ce_subjectKeyIdentifier, new x509.SubjectKeyIdentifier(bufferOf(keyId))),
    ]),
  });
  const certificate = new x509.Certificate({
    tbsCertificate,
    signatureAlgorithm: ECDSA_SHA_256,
    signatureValue: bufferOf(sign('sha256', encode(tbsCertificate), privateKey)),
  });
  return (
    toPem('PRIVATE KEY', privateKey.export({ type: 'pkcs8', format: 'der' })) +
    toPem('CERTIFICATE', encode(certificate))
  );
}
