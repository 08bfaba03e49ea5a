import type { ReactNode } from 'react';
import type { Selection } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { JobStatus } from '../../kit/controls/JobStatus.tsx';
import { useSaving } from '../../session/evidence/useSaving.ts';
import { SavedNotice } from './SavedNotice.tsx';

export function SaveButtons({ selection }: { selection: Selection }): ReactNode {
  const { job, saved, leftOut, unwitnessed, save } = useSaving();
  return (
    <>
      <JobStatus job={job} label="Exporting" />
      <SavedNotice saved={saved} leftOut={leftOut} unwitnessed={unwitnessed} />
      <div className="actions end">
        <Button onClick={() => save('transcript', selection)}>Save transcript</Button>
        <Button tone="primary" onClick={() => save('proof', selection)}>
          Save proof
        </Button>
      </div>
    </>
  );
}
