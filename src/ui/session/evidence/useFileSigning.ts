import type { Party } from '../../../messages/statement.ts';
import { useJobRunner } from '../live/useJob.ts';

/** Makes a detached signature of a file, which keeps the signers of an earlier one. */
export function useFileSigning({
  id,
  name,
}: Party): (file: File, earlier: File | undefined) => Promise<Uint8Array> {
  const runJob = useJobRunner();
  return (file, earlier) => runJob('signFile', [{ id, name }, file, earlier]);
}
