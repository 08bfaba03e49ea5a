import { constants, sign } from 'node:crypto';
import { keysOf } from './world.ts';

/** A signer over a real key that the Server never sees. */
export async function signerOf(name, saltLength = 32) {
  const { publicKey, privateKey: key } = await keysOf(name);
  const padding = constants.RSA_PKCS1_PSS_PADDING;
  return { publicKey, sign: async (bytes) => sign('sha256', bytes, { key, padding, saltLength }) };
}
