import { fromBase64 } from '../../crypto/bytes.ts';
import { sha256 } from '../../crypto/sha256.ts';
import type { Stamp } from '../../messages/stamp.ts';
import { FILES, MAX_PROOF_STAMPS, tokenPath } from '../format.ts';
import type { ProofFiles } from '../ProofFiles.ts';
import { chooseStamps, type Leaves } from './choice.ts';
import { mayOutdo, responseWith } from './response.ts';

export async function addStamps(files: ProofFiles, stamps: readonly Stamp[], leaves: Leaves): Promise<void> {
  const chosen = await chooseStamps(stamps, leaves, mayOutdo);
  for (const { id, record, list, token } of chosen.slice(-MAX_PROOF_STAMPS)) {
    files.append(FILES.stamps, [record]);
    files.append(FILES.stampLists, [list]);
    if (!token) continue;
    const response = responseWith(fromBase64(token));
    await files.addBinary(tokenPath(id), await sha256(response), () => Promise.resolve(response));
  }
}
