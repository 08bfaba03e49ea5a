import { createECDH, hkdfSync } from 'node:crypto';

/** In base64url. */
export interface VapidKeys {
  publicKey: string;
  privateKey: string;
}

/** Made from the store's secret, so it lasts as long as the subscriptions do, and every relay on that store has it. */
export function vapidKeysOf(secret: string): VapidKeys {
  for (let attempt = 0; ; attempt++) {
    const scalar = Buffer.from(hkdfSync('sha256', secret, '', `countersign-vapid/1 ${attempt}`, 32));
    // One in 2^32 starts like this, and may then lie beyond the order of the curve.
    if (scalar.readUInt32BE() === 0xffffffff) continue;
    const curve = createECDH('prime256v1');
    curve.setPrivateKey(scalar);
    return { publicKey: curve.getPublicKey('base64url'), privateKey: scalar.toString('base64url') };
  }
}
