import type { ReactNode } from 'react';
import { Button } from '../../kit/controls/Button.tsx';
import type { Job } from '../../session/live/useJob.ts';

/** The end of a form that starts a job. While that runs, its progress has the way to cancel. */
export function JobActions({
  job,
  submit,
  onClose,
}: {
  job: Job;
  submit: string;
  onClose: () => void;
}): ReactNode {
  return (
    !job.running && (
      <div className="actions end">
        <Button onClick={onClose}>Cancel</Button>
        <Button type="submit" tone="primary">
          {submit}
        </Button>
      </div>
    )
  );
}
