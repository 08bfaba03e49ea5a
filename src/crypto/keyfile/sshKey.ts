import bcrypt from 'bcrypt-pbkdf';
import { concat, sameBytes, toBytes, toText, type Bytes } from '../bytes.ts';
import { needed, unsupportedEncryption, withinEffort, wrongAlgorithm, wrongPassphrase } from './faults.ts';
import { toBigInt, type RsaNumbers } from './RsaNumbers.ts';

const MAGIC = 'openssh-key-v1\0';

/** The length-prefixed fields of RFC 4251, read in turn. */
class Fields {
  #rest: Bytes;

  constructor(bytes: Bytes) {
    this.#rest = bytes;
  }

  take(length: number): Bytes {
    if (length > this.#rest.length) throw new Error('It is cut short');
    const taken = this.#rest.subarray(0, length);
    this.#rest = this.#rest.subarray(length);
    return taken;
  }

  count(): number {
    return Number(toBigInt(this.take(4)));
  }

  bytes(): Bytes {
    return this.take(this.count());
  }

  text(): string {
    return toText(this.bytes());
  }

  integer(): bigint {
    return toBigInt(this.bytes());
  }
}

export function isSshPrivateKey(bytes: Uint8Array): boolean {
  return sameBytes(bytes.subarray(0, MAGIC.length), toBytes(MAGIC));
}

export function readSshPublicKey(blob: Bytes): RsaNumbers {
  const fields = new Fields(blob);
  checkType(fields.text());
  return { e: fields.integer(), n: fields.integer() };
}

/** The format of OpenSSH's PROTOCOL.key. */
export async function readSshPrivateKey(file: Bytes, passphrase: string | undefined): Promise<RsaNumbers> {
  const outer = new Fields(file.subarray(MAGIC.length));
  const [cipher, , kdfOptions] = [outer.text(), outer.text(), outer.bytes(), outer.count()];
  // The public half is in the clear, so another algorithm is named before any passphrase is asked for.
  readSshPublicKey(outer.bytes());
  const secret = outer.bytes();
  const fields = new Fields(
    cipher === 'none' ? secret : await decrypt(cipher, kdfOptions, secret, outer, needed(passphrase)),
  );
  const [check, checkAgain] = [fields.count(), fields.count()];
  if (check !== checkAgain && cipher !== 'none') wrongPassphrase();
  checkType(fields.text());
  const next = (): bigint => fields.integer();
  const { n, e, d, qi, p, q } = { n: next(), e: next(), d: next(), qi: next(), p: next(), q: next() };
  return { n, e, d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi };
}

async function decrypt(
  cipher: string,
  kdfOptions: Bytes,
  data: Bytes,
  after: Fields,
  passphrase: string,
): Promise<Bytes> {
  const [, bits, mode] =
    /^aes(128|256)-(ctr|cbc|gcm)/.exec(cipher) ??
    unsupportedEncryption('Convert it with: ssh-keygen -p -Z aes256-ctr -f FILE');
  if (passphrase === '') wrongPassphrase();
  const options = new Fields(kdfOptions);
  const [salt, rounds] = [options.bytes(), withinEffort(options.count(), 512, 'rounds')];
  const keyLength = Number(bits) / 8;
  const derived = new Uint8Array(keyLength + (mode === 'gcm' ? 12 : 16));
  const secret = toBytes(passphrase);
  bcrypt.pbkdf(secret, secret.length, salt, salt.length, derived, derived.length, rounds);
  const [raw, iv] = [derived.subarray(0, keyLength), derived.subarray(keyLength)];
  if (mode === 'cbc') return (await import('./legacyCiphers.ts')).decryptUnpaddedAesCbc(raw, iv, data);

  const algorithm = mode === 'gcm' ? { name: 'AES-GCM', iv } : { name: 'AES-CTR', counter: iv, length: 128 };
  const key = await crypto.subtle.importKey('raw', raw, algorithm.name, false, ['decrypt']);
  const sealed = mode === 'gcm' ? concat([data, after.take(16)]) : data;
  return new Uint8Array(await crypto.subtle.decrypt(algorithm, key, sealed).catch(wrongPassphrase));
}

function checkType(type: string): void {
  if (type === 'ssh-rsa') return;
  if (!/^(ssh|ecdsa|sk)-[\w@.-]{1,60}$/.test(type)) throw new Error('It is no SSH key');
  wrongAlgorithm(type);
}
