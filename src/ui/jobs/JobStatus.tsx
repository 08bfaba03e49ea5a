import './jobs.css';
import type { ReactNode } from 'react';
import { Button } from '../controls/Button.tsx';
import { Problem } from '../controls/Notice.tsx';
import type { Job } from './useJob.ts';

/** Progress and a way to cancel while a job runs, and its error afterwards. */
export function JobStatus({ job, label }: { job: Job; label: string }): ReactNode {
  if (!job.running) return <Problem>{job.problem}</Problem>;
  return (
    <div className="job">
      <span role="status">{label}…</span>
      <progress aria-label={label} value={job.progress} />
      <Button onClick={job.cancel}>Cancel</Button>
    </div>
  );
}
