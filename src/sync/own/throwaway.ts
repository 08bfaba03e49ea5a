import { generateHybridIdentity, identityToRecipient } from 'age-encryption';
import { randomId } from '../../crypto/bytes.ts';
import { generateKey, importSigningKey, type SigningKey } from '../../crypto/keys.ts';
import { CARD_VERSION, type CardFields } from '../card.ts';

export interface Throwaway {
  fields: CardFields;
  key: SigningKey;
  privateKey: string;
  /** Opens what is sealed to the card. */
  identity: string;
}

/** Someone to sign in to a relay as, for whoever has no key of their own. */
export async function newThrowaway(name: string): Promise<Throwaway> {
  const [{ privateKey }, identity] = [await generateKey(), await generateHybridIdentity()];
  const key = await importSigningKey(privateKey);
  const { fingerprint: id, pem } = key.publicKey;
  const sealingKey = await identityToRecipient(identity);
  const fields: CardFields = {
    ...{ v: CARD_VERSION, id, name, publicKeys: [pem], keyRecords: [] },
    ...{ sealingKey, device: randomId(), epoch: 1 },
  };
  return { fields, key, privateKey, identity };
}
