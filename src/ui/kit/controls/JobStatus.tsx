import type { ReactNode } from 'react';
import { Problem } from './Notice.tsx';
import { Progress } from './Progress.tsx';

interface Props {
  job: { running: boolean; progress: number | undefined; problem: string | undefined; cancel: () => void };
  label: string;
}

/** Progress and a way to cancel while a job runs, and its error afterwards. */
export function JobStatus({ job, label }: Props): ReactNode {
  return job.running ? (
    <Progress label={label} value={job.progress} onCancel={job.cancel} />
  ) : (
    <Problem>{job.problem}</Problem>
  );
}
