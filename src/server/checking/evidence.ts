import type { Verdict } from '../../messages/verdict.ts';
import { Bundle, type StoredFile } from '../../proof/Bundle.ts';
import { checkFile } from '../../proof/checkFile.ts';
import { checkProof, type CheckOptions } from '../../proof/checkProof.ts';

export { MAX_FILES, tooManyFiles, type StoredFile } from '../../proof/Bundle.ts';

/** The verdict on a proof or a signed document, or on the files of a proof that was unpacked. */
export async function checkEvidence(evidence: Blob | StoredFile[], options: CheckOptions): Promise<Verdict> {
  const checked = Array.isArray(evidence)
    ? await checkProof(new Bundle(evidence), options)
    : await checkFile(evidence, options);
  return checked.verdict;
}
