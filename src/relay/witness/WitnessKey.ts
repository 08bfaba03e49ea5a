import { createHash, createPrivateKey, sign, X509Certificate, type KeyObject } from 'node:crypto';
import { id_sha256WithRSAEncryption } from '@peculiar/asn1-rsa';
import * as x509 from '@peculiar/asn1-x509';
import { decode, parseDer } from '../../documents/asn1.ts';
import { CountersignError } from '../../error.ts';

export const ECDSA_SHA_256 = new x509.AlgorithmIdentifier({ algorithm: '1.2.840.10045.4.3.2' });

// `openssl ts -verify` rejects RSA-PSS.
const RSA_SHA_256 = new x509.AlgorithmIdentifier({ algorithm: id_sha256WithRSAEncryption, parameters: null });

/** A witness's private key and its certificate. */
export class WitnessKey {
  /** Its own, then any of its issuers. */
  readonly certificates: [X509Certificate, ...X509Certificate[]];
  readonly fields: x509.TBSCertificate;
  readonly scheme: x509.AlgorithmIdentifier;
  readonly fingerprint: string;
  /** Where it was read from. */
  readonly source: string;
  readonly #key: KeyObject;

  /** From one PEM text that holds them all. */
  constructor(pem: string, source: string) {
    this.source = source;
    [this.#key, this.certificates] = partsOf(pem, source);
    const [certificate] = this.certificates;
    const { asymmetricKeyType: type, asymmetricKeyDetails: { namedCurve, modulusLength = 0 } = {} } =
      this.#key;
    if (namedCurve !== 'prime256v1' && !(type === 'rsa' && modulusLength >= 2048))
      throw unfit(source, 'must be ECDSA P-256, or RSA of at least 2,048 bits');
    if (!certificate.checkPrivateKey(this.#key))
      throw unfit(source, 'is not that of the first certificate beside it');
    this.fields = decode(parseDer(certificate.raw).at(0).encoded, x509.TBSCertificate);
    if (!isForTimestamps(this.fields))
      throw unfit(
        source,
        'needs a certificate whose only extended key usage is timeStamping, marked critical',
      );
    this.scheme = type === 'rsa' ? RSA_SHA_256 : ECDSA_SHA_256;
    const spki = certificate.publicKey.export({ type: 'spki', format: 'der' });
    this.fingerprint = createHash('sha256').update(spki).digest('hex');
  }

  isValidAt(time: number): boolean {
    const { notBefore, notAfter } = this.fields.validity;
    return time >= notBefore.getTime().getTime() && time <= notAfter.getTime().getTime();
  }

  sign(bytes: Uint8Array): Uint8Array {
    return sign('sha256', bytes, this.#key);
  }
}

function partsOf(pem: string, source: string): [KeyObject, WitnessKey['certificates']] {
  try {
    const [own = '', ...issuers] =
      pem.match(/-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g) ?? [];
    // With no passphrase at all, OpenSSL would ask for one at the terminal.
    const key = createPrivateKey({ key: pem, passphrase: '' });
    return [key, [new X509Certificate(own), ...issuers.map((each) => new X509Certificate(each))]];
  } catch {
    throw unfit(
      source,
      'cannot be read. It takes an unencrypted private key and its certificate, both as PEM',
    );
  }
}

/** RFC 3161, 2.3. */
function isForTimestamps({ extensions }: x509.TBSCertificate): boolean {
  const usage = extensions?.find(({ extnID }) => extnID === x509.id_ce_extKeyUsage);
  return (
    !!usage?.critical &&
    decode(usage.extnValue.buffer, x509.ExtendedKeyUsage).join() === x509.id_kp_timeStamping
  );
}

const unfit = (source: string, reason: string): CountersignError =>
  new CountersignError('invalid-key', `The witness’s key in ${source} ${reason}.`);
