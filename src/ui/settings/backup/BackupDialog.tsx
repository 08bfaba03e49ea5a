import type { ReactNode } from 'react';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { Form } from '../../kit/controls/Form.tsx';
import { JobStatus } from '../../kit/controls/JobStatus.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { useNewPassphrase } from '../../kit/controls/useNewPassphrase.tsx';
import { counted } from '../../kit/format/counted.ts';
import { useBackingUp } from '../../session/settings/useBackingUp.ts';
import { Finished } from './Finished.tsx';
import { JobActions } from './JobActions.tsx';

export function BackupDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { job, leftOut, backUp } = useBackingUp();
  const passphrase = useNewPassphrase({ focus: true });

  return (
    <Dialog title="Back up" onClose={onClose}>
      {leftOut === undefined ? (
        <Form onSubmit={() => backUp(passphrase.read)}>
          <p className="soft">One encrypted file with the keys and messages of every user in this browser.</p>
          {passphrase.fields}
          <JobStatus job={job} label="Backing up" />
          <JobActions job={job} submit="Save backup" onClose={onClose} />
        </Form>
      ) : (
        <Finished
          text="The backup is in your downloads. Keep a copy away from this device."
          onClose={onClose}
        >
          {leftOut > 0 && (
            <Notice tone="caution">Not in it: {counted(leftOut, 'damaged or missing item')}.</Notice>
          )}
        </Finished>
      )}
    </Dialog>
  );
}
