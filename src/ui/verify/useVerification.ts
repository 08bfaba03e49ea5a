import { useState } from 'react';
import type { CheckedProof } from '../../proof/checkProof.ts';
import type { Identity } from '../../server/Directory.ts';
import type { Reliance } from '../jobs/jobs.ts';
import { useJob, type Job } from '../jobs/useJob.ts';
import { useUsers } from '../users/users.ts';

export interface Verification {
  job: Job;
  file: File | undefined;
  result: CheckedProof | undefined;
  check: (file: File) => void;
  /** Trusts more fingerprints, for this visit to the page only, and checks the file again. */
  trust: (fingerprints: string[]) => void;
}

export function useVerification(me: Identity | undefined): Verification {
  const { all } = useUsers();
  const job = useJob();
  const [file, setFile] = useState<File>();
  const [added, setAdded] = useState<string[]>([]);
  const [result, setResult] = useState<CheckedProof>();

  function check(chosen: File, extra: string[]): void {
    const reliance: Reliance = {
      trusted: [...(me ? [me.id, ...Object.values(me.verified)] : []), ...extra],
      known: all.flatMap(({ id, keyring }) =>
        keyring?.signed.length
          ? { id, publicKeys: keyring.keys.map(({ pem }) => pem), keyRecords: keyring.signed }
          : [],
      ),
    };
    // One file's verdict never stands under another's name.
    if (chosen !== file) setResult(undefined);
    setFile(chosen);
    job.start(async (run) => setResult(await run('checkProof', chosen, reliance)));
  }

  function trust(fingerprints: string[]): void {
    const extra = [...added, ...fingerprints];
    setAdded(extra);
    if (file) check(file, extra);
  }

  return { job, file, result, check: (chosen) => check(chosen, added), trust };
}
