import { CountersignError } from '../../error.ts';
import { fromBase64, toBytes, type Bytes } from '../bytes.ts';
import { isDer } from '../isDer.ts';
import {
  checkKeyIsNotTooLarge,
  importPublicKey,
  importSigningKey,
  RSA_PSS,
  type PublicKey,
} from '../keys.ts';
import { toPem } from '../pem.ts';
import { savedText } from '../savedText.ts';
import { sign, verify } from '../signature.ts';
import { findBlocks, type Block } from './armour.ts';
import { Der } from './Der.ts';
import { readDerKey } from './derKey.ts';
import { decryptPem } from './encryption.ts';
import { needed, wrongAlgorithm } from './faults.ts';
import { findJwk, readJwk, readXmlKey } from './namedNumbers.ts';
import { inAnyForm } from './passphrase.ts';
import { toJwk, type RsaNumbers } from './RsaNumbers.ts';
import { checkKeyFileSize } from './size.ts';
import { isSshPrivateKey, readSshPrivateKey, readSshPublicKey } from './sshKey.ts';

export interface ReadKey {
  publicKey: PublicKey;
  /** PKCS#8 PEM, if the file held the private half. */
  privateKey?: string;
}

/** How ssh.com's private keys begin in Base64, for one that lost its first line. */
const SSH_COM = /P2\/56wAA[A-Za-z0-9+/]{8}/;

/** Reads an RSA key in any usual form. The form is found from the content. */
export async function readKey(input: string | Uint8Array, passphrase?: string): Promise<ReadKey> {
  try {
    checkKeyFileSize(input.length);
    const find = (form?: string): Promise<RsaNumbers> => findNumbers(input, form);
    return await fromNumbers(await (passphrase === undefined ? find() : inAnyForm(passphrase, find)));
  } catch (cause) {
    if (cause instanceof CountersignError) throw cause;
    throw new CountersignError('invalid-key', 'This key is damaged or incomplete. Copy all of it again.', {
      cause,
    });
  }
}

export async function readPrivateKey(
  input: string | Uint8Array,
  passphrase?: string,
): Promise<Required<ReadKey>> {
  const { publicKey, privateKey } = await readKey(input, passphrase);
  if (privateKey !== undefined) return { publicKey, privateKey };
  throw new CountersignError(
    'not-a-private-key',
    'This is a public key or a certificate. Signing needs the private key.',
  );
}

async function findNumbers(input: string | Uint8Array, passphrase: string | undefined): Promise<RsaNumbers> {
  if (typeof input !== 'string' && isDer(input)) return readBinary(toBytes(input), passphrase);
  const text = typeof input === 'string' ? input : savedText(input);

  const blocks = findBlocks(text).filter(({ label }) => /KEY|CERTIFICATE|PKCS12/.test(label));
  const block = blocks.find(({ label }) => label.includes('PRIVATE')) ?? blocks[0];
  if (block ? /^SSH2.*PRIVATE/.test(block.label) : SSH_COM.test(text)) {
    throw new CountersignError(
      'invalid-key',
      'This is a private key in ssh.com’s format. Convert it with: ssh-keygen -i -f FILE > key (or, if it has a passphrase: puttygen FILE -O private-openssh -o key)',
    );
  }
  if (block) return readBlock(block, passphrase);
  if (/<(\w{1,20}:)?(RSA|DSA|EC|ECDSA)KeyValue/.test(text)) return readXmlKey(text);
  const jwk = findJwk(text);
  if (jwk) return readJwk(jwk);
  if (text.includes('PuTTY-User-Key-File')) {
    throw new CountersignError(
      'invalid-key',
      'This is a PuTTY key. Convert it with: puttygen FILE -O private-openssh -o key',
    );
  }
  // An SSH public key, or DER that lost its PEM lines. What follows the key is ignored by both readers.
  const run = /(?<![A-Za-z0-9+/])(?:AAAA[A-Za-z0-9+/]{20}|M[IHGFEC][A-Za-z0-9+/]{30})[A-Za-z0-9+/\s]*/.exec(
    text,
  )?.[0];
  if (run) {
    const digits = run.replace(/\s/g, '');
    return readBinary(fromBase64(digits.padEnd(Math.ceil(digits.length / 4) * 4, 'A')), passphrase);
  }
  const forms = 'PEM, DER, JWK, XML, PKCS#12, OpenSSH and certificates';
  throw new CountersignError('invalid-key', `No key was found in this. Countersign reads ${forms}.`);
}

async function readBlock(
  { label, content, encryption }: Block,
  passphrase: string | undefined,
): Promise<RsaNumbers> {
  if (label.startsWith('PGP')) wrongAlgorithm('wrapped for OpenPGP');
  if (!encryption) return readBinary(content(), passphrase);
  if (!label.startsWith('RSA')) wrongAlgorithm(label.startsWith('EC') ? 'elliptic curve (EC)' : 'DSA');
  return readDerKey(
    await decryptPem(encryption.cipher, encryption.iv, content(), needed(passphrase)),
    undefined,
  );
}

async function readBinary(bytes: Bytes, passphrase: string | undefined): Promise<RsaNumbers> {
  if (isSshPrivateKey(bytes)) return readSshPrivateKey(bytes, passphrase);
  return bytes[0] === 0 ? readSshPublicKey(bytes) : readDerKey(Der.parse(bytes), passphrase);
}

async function fromNumbers(numbers: RsaNumbers): Promise<ReadKey> {
  const { n, e, p, q } = numbers;
  checkKeyIsNotTooLarge(n.toString(2).length);
  if (n % 2n === 0n || e % 2n === 0n || e < 3n) throw new Error('These are not RSA numbers');
  const publicKey = await importPublicKey(toPem('PUBLIC KEY', await convert({ n, e }, 'spki')));
  if (p === undefined || q === undefined) return { publicKey };

  if (p * q !== n) throw new Error('The halves do not match');
  const privateKey = toPem('PRIVATE KEY', await convert(numbers, 'pkcs8'));
  const probe = 'countersign key check';
  if (!(await verify(publicKey, probe, await sign(await importSigningKey(privateKey), probe)))) {
    throw new Error('The private half does not sign');
  }
  return { publicKey, privateKey };
}

async function convert(numbers: RsaNumbers, format: 'spki' | 'pkcs8'): Promise<Bytes> {
  const key = await crypto.subtle.importKey('jwk', toJwk(numbers), RSA_PSS, true, [
    format === 'spki' ? 'verify' : 'sign',
  ]);
  return new Uint8Array(await crypto.subtle.exportKey(format, key));
}
