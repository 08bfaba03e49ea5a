import { importPublicKey } from '../../src/crypto/keys.ts';
import { together } from '../../src/documents/knowledge.ts';
import { Keyring } from '../../src/messages/Keyring.ts';
import { checkProof } from '../../src/proof/checkProof.ts';
import { openZip } from '../../src/proof/zip.ts';

const fingerprintsOf = (keys) => keys.map(({ fingerprint }) => fingerprint);

async function keyringOf({ id, keys, records }) {
  const signed = records.map(({ text, signatures }) => ({ record: text, signatures }));
  return Keyring.read(id, await Promise.all(keys.map(({ pem }) => importPublicKey(pem))), signed);
}

/** Someone who was given these keys, as on the command line. */
export const withKeys = (keys) => ({
  given: { ...together({ fingerprints: fingerprintsOf(keys) }), at: new Date() },
});

/** Someone in the app, who has these users as contacts and once compared these of their keys. */
export async function withContacts(users, compared) {
  const { given } = withKeys(users.map(({ key }) => key).filter((key) => compared.includes(key)));
  const holders = Object.fromEntries(users.map(({ key, name }) => [key.fingerprint, name]));
  const known = await Promise.all(users.filter(({ records }) => records.length > 0).map(keyringOf));
  return { given: { ...given, holders }, verified: fingerprintsOf(compared), known, awaited: [] };
}

export const check = async (zip, options) => checkProof(await openZip(new Blob([zip])), options);
