// Stands in for age, whose key agreement and scrypt would be nearly all of a history's time. It hides nothing, but
// opens only for the right identity or passphrase. Signatures stay real, and test/sync uses the real age.

const MAGIC = 'age-encryption.org/';
const bytesOf = async (data) => Buffer.from(await new Response(data).arrayBuffer());
const like = (data, bytes) =>
  data instanceof ReadableStream ? new Blob([bytes]).stream() : new Uint8Array(bytes);

export const generateHybridIdentity = async () =>
  Buffer.from(crypto.getRandomValues(new Uint8Array(16))).toString('hex');
export const generateX25519Identity = async () => `x${await generateHybridIdentity()}`;
export const identityToRecipient = async (identity) =>
  identity.startsWith('x') ? `age1qq${identity.padEnd(56, 'q')}` : `age1pq1${identity.padEnd(1900, 'q')}`;

export class Encrypter {
  #secrets = [];
  addRecipient = (recipient) => this.#secrets.push(recipient.slice(7, 39));
  setPassphrase = (passphrase) => this.#secrets.push(passphrase);

  async encrypt(data) {
    const plain = data instanceof ReadableStream ? await bytesOf(data) : Buffer.from(data);
    return like(data, Buffer.concat([Buffer.from(`${MAGIC}${this.#secrets}\n`), plain]));
  }
}

export class Decrypter {
  #secrets = [];
  addIdentity = (identity) => this.#secrets.push(identity.slice(-32));
  addPassphrase = (passphrase) => this.#secrets.push(passphrase);

  async decrypt(data) {
    const sealed = data instanceof ReadableStream ? await bytesOf(data) : Buffer.from(data);
    const end = sealed.indexOf('\n');
    const openers = String(sealed.subarray(MAGIC.length, end)).split(',');
    if (!this.#secrets.some((secret) => openers.includes(secret))) throw new Error('no identity matched');
    return like(data, sealed.subarray(end + 1));
  }
}
