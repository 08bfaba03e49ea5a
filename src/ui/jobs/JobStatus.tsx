import type { ReactNode } from 'react';
import { Problem } from '../controls/Notice.tsx';
import { Progress } from '../controls/Progress.tsx';
import type { Job } from './useJob.ts';

/** Progress and a way to cancel while a job runs, and its error afterwards. */
export function JobStatus({ job, label }: { job: Job; label: string }): ReactNode {
  return job.running ? (
    <Progress label={label} value={job.progress} onCancel={job.cancel} />
  ) : (
    <Problem>{job.problem}</Problem>
  );
}
