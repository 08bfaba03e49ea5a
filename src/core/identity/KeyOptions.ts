import type { KeySize } from '../../crypto/keys.ts';

/** A key that is kept elsewhere, such as in a token or a key service. It signs all that its user signs. */
export interface OutsideSigner {
  /** An RSA key as SPKI PEM. */
  publicKey: string;
  /**
   * The raw RSA-PSS signature over these bytes: SHA-256, MGF1-SHA-256, a salt of 32 bytes. It has 30 seconds. The
   * Server waits meanwhile, so it must not wait for a call on that Server.
   */
  sign(bytes: Uint8Array<ArrayBuffer>): Uint8Array | ArrayBuffer | PromiseLike<Uint8Array | ArrayBuffer>;
}

/** Where a user's key comes from. With none of these, a new one is made and stored. */
export interface KeyOptions {
  /** The user's own key, unencrypted, in any text form. It is stored. */
  privateKey?: string | undefined;
  /** The size of a new key. 2048 by default. */
  bits?: KeySize | undefined;
  /** Signs in place of a stored key. No private key is stored, and none is in a backup. */
  signer?: OutsideSigner | undefined;
}
