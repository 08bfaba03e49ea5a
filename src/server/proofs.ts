import { named, unknownUser } from '../core/stored/Directory.ts';
import { together } from '../documents/knowledge.ts';
import type { Verdict } from '../messages/verdict.ts';
import { checkProof } from '../proof/checkProof.ts';
import { trustIn } from '../proof/trustedKeys.ts';
import { openZip } from '../proof/zip.ts';
import { CALLS } from './Calls.ts';
import { binaryIn, optionsIn, stringIn, wrongArgument } from './operations/arguments.ts';
import type { Server } from './Server.ts';
import { User } from './User.ts';

/** The whole chat between a user and another, as the bytes of a ZIP file that the user signs for. */
export async function exportProof(
  server: Server,
  user: User | string,
  otherName: string,
): Promise<Uint8Array<ArrayBuffer>> {
  const calls = (server as Server | undefined)?.[CALLS];
  if (!calls) throw wrongArgument('server', 'a Server');
  const name = user instanceof User ? user.getUsername() : stringIn(user, 'user');
  return calls.begin(async ({ exportWitnessed }) => {
    const users = await calls.core.directory.all();
    const from = named(users, name) ?? unknownUser('sender', name);
    const to = named(users, stringIn(otherName, 'otherName')) ?? unknownUser('receiver', otherName);
    return exportWitnessed(calls, { from, to }, undefined);
  });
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
  options?: { trust?: Iterable<string> },
): Promise<Verdict> {
  const content = binaryIn(proof, 'proof');
  const blob = content instanceof Blob ? content : new Blob([content]);
  const { trust = [] } = optionsIn(options) as { trust?: Iterable<string> };
  if (!(Symbol.iterator in Object(trust))) throw wrongArgument('trust', 'a list of keys or fingerprints');
  const keys = (typeof trust === 'string' ? [trust] : [...trust]).map((key) =>
    typeof key === 'string' ? key : binaryIn(key, 'trust'),
  );
  const knowledge = together(...(await Promise.all(keys.map(trustIn))));
  return (await checkProof(await openZip(blob), { given: { ...knowledge, at: new Date() } })).verdict;
}
