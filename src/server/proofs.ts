import { CORE, type ServerHandle } from '../core/stored/Core.ts';
import { named, unknownUser } from '../core/stored/Directory.ts';
import { toBytes } from '../crypto/bytes.ts';
import { together } from '../documents/knowledge.ts';
import { chatId } from '../messages/chain.ts';
import type { Verdict } from '../messages/verdict.ts';
import { buildProof } from '../proof/buildProof.ts';
import { checkProof } from '../proof/checkProof.ts';
import { trustIn } from '../proof/trustedKeys.ts';
import { openZip } from '../proof/zip.ts';
import type { User } from './User.ts';

/** The whole chat between a user and another, as the bytes of a ZIP file that the user signs for. */
export async function exportProof(
  server: ServerHandle,
  user: User | string,
  otherName: string,
): Promise<Uint8Array> {
  const core = server[CORE];
  const users = await core.directory.all();
  const name = typeof user === 'string' ? user : user.getUsername();
  const exporter = named(users, name) ?? unknownUser('sender', name);
  const other = named(users, otherName) ?? unknownUser('receiver', otherName);
  const proof = await buildProof(core, exporter, { chat: chatId(exporter.id, other.id) });
  return new Uint8Array(await proof.arrayBuffer());
}

/**
 * Checks a proof. `trust` lists the keys, certificates or fingerprints that you have from the signers themselves,
 * or the certificate of an authority that vouches for them; without it,
 * no proof is trusted. Rejects with `unreadable-file` or `too-large` if there is no proof to check.
 *
 * @example
 * const { integrity, trust } = await verifyProof(bytes, { trust: [davidsKey, jenifersKey] });
 */
export async function verifyProof(
  proof: Uint8Array | Blob,
  { trust = [] }: { trust?: Iterable<string> } = {},
): Promise<Verdict> {
  const knowledge = together(
    ...(await Promise.all((typeof trust === 'string' ? [trust] : [...trust]).map(trustIn))),
  );
  const blob = proof instanceof Blob ? proof : new Blob([toBytes(proof)]);
  return (await checkProof(await openZip(blob), { given: { ...knowledge, at: new Date() } })).verdict;
}
