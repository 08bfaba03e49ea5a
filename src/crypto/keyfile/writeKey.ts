import { Integer, Null, ObjectIdentifier, OctetString, Sequence, type AsnType } from 'asn1js';
import { randomBytes, type Bytes } from '../bytes.ts';
import { RSA_PSS } from '../keys.ts';
import { fromPem, toPem } from '../pem.ts';
import { OIDS, pbkdf2 } from './encryption.ts';

const ITERATIONS = 600_000;

export async function toJwkText(privateKey: string): Promise<string> {
  const key = await crypto.subtle.importKey('pkcs8', fromPem('PRIVATE KEY', privateKey), RSA_PSS, true, [
    'sign',
  ]);
  const { kty, alg, n, e, d, p, q, dp, dq, qi } = await crypto.subtle.exportKey('jwk', key);
  return `${JSON.stringify({ kty, alg, n, e, d, p, q, dp, dq, qi }, null, 2)}\n`;
}

/** PBES2 with PBKDF2-SHA-256 and AES-256-CBC, which every OpenSSL reads. */
export async function toEncryptedPkcs8(privateKey: string, passphrase: string): Promise<string> {
  const [salt, iv] = [randomBytes(16), randomBytes(16)];
  const raw = await pbkdf2(
    passphrase.normalize('NFC'),
    { salt, iterations: ITERATIONS, hash: 'SHA-256' },
    32,
  );
  const key = await crypto.subtle.importKey('raw', raw, 'AES-CBC', false, ['encrypt']);
  const data = await crypto.subtle.encrypt({ name: 'AES-CBC', iv }, key, fromPem('PRIVATE KEY', privateKey));

  const sequence = (...value: AsnType[]): Sequence => new Sequence({ value });
  const algorithm = (value: string, parameters: AsnType): Sequence =>
    sequence(new ObjectIdentifier({ value }), parameters);
  const octets = (valueHex: Bytes | ArrayBuffer): OctetString => new OctetString({ valueHex });
  const kdf = sequence(
    octets(salt),
    new Integer({ value: ITERATIONS }),
    algorithm(OIDS.hmacSha256, new Null()),
  );
  const scheme = algorithm(
    OIDS.pbes2,
    sequence(algorithm(OIDS.pbkdf2, kdf), algorithm(OIDS.aes256Cbc, octets(iv))),
  );
  return toPem('ENCRYPTED PRIVATE KEY', new Uint8Array(sequence(scheme, octets(data)).toBER()));
}
