import type { Verdict } from '../../messages/verdict.ts';
import { accountOf, type Account } from '../../proof/account/account.ts';
import type { Voice } from '../../proof/account/Telling.ts';
import { Bundle, type StoredFile } from '../../proof/Bundle.ts';
import { checkFile } from '../../proof/checkFile.ts';
import { checkProof, type CheckOptions } from '../../proof/checkProof.ts';

export { describeSecond } from '../../proof/describe.ts';
export { MAX_FILES, tooManyFiles, type StoredFile } from '../../proof/Bundle.ts';

export interface Examined {
  verdict: Verdict;
  /** Of an intact proof. */
  account?: Account | undefined;
  hasPage?: boolean;
}

/** The verdict on a proof or a signed document, or on the files of a proof that was unpacked. */
export async function checkEvidence(
  evidence: Blob | StoredFile[],
  options: CheckOptions,
  voice: Voice,
): Promise<Examined> {
  const checked = Array.isArray(evidence)
    ? await checkProof(new Bundle(evidence), options)
    : await checkFile(evidence, options);
  const { verdict } = checked;
  return 'lines' in checked
    ? { verdict, account: accountOf(checked, voice), hasPage: checked.hasPage }
    : { verdict };
}
