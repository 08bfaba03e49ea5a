import { toBase64, toBytes, type Bytes } from '../../crypto/bytes.ts';
import { importPublicKey, type SigningKey } from '../../crypto/keys.ts';
import { verify } from '../../crypto/signature.ts';
import { CountersignError, messageOf } from '../../error.ts';
import type { OutsideSigner } from './KeyOptions.ts';

/** No chain can move while a statement is being signed, so the wait has to end. */
const PATIENCE_MS = 30_000;

/** Each signature is verified here, since cards, packets and proofs pass no admission check on their way out. */
export async function outsideKey(signer: OutsideSigner): Promise<SigningKey> {
  const publicKey = await importPublicKey(signer.publicKey);
  async function sign(bytes: Bytes): Promise<Bytes> {
    const answer = await ask(signer, bytes.slice());
    if (!ArrayBuffer.isView(answer) && !(answer instanceof ArrayBuffer)) throw failed('did not give bytes.');
    const signature = toBytes(answer).slice();
    if (await verify(publicKey, bytes, toBase64(signature))) return signature;
    throw failed('gave a signature that does not fit its key. Use RSA-PSS, SHA-256 and a salt of 32 bytes.');
  }
  return { publicKey, sign };
}

async function ask(signer: OutsideSigner, bytes: Bytes): Promise<unknown> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error(`No answer in ${PATIENCE_MS / 1000} seconds.`)), PATIENCE_MS);
  });
  try {
    return await Promise.race([signer.sign(bytes), late]);
  } catch (cause) {
    throw failed(`failed: ${messageOf(cause)}`, { cause });
  } finally {
    clearTimeout(timer);
  }
}

function failed(how: string, options?: ErrorOptions): CountersignError {
  return new CountersignError('signer-failed', `The signer ${how}`, options);
}
