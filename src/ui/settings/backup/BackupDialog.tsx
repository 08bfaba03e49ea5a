import { useState, type ReactNode } from 'react';
import { download } from '../../kit/browser/download.ts';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { Form } from '../../kit/controls/Form.tsx';
import { JobStatus } from '../../kit/controls/JobStatus.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { useNewPassphrase } from '../../kit/controls/useNewPassphrase.tsx';
import { counted } from '../../kit/format/counted.ts';
import { useCore } from '../../session/live/core.ts';
import { useJob } from '../../session/live/useJob.ts';
import { noteBackup } from '../../session/settings/backupState.ts';
import { Finished } from './Finished.tsx';
import { JobActions } from './JobActions.tsx';

export function BackupDialog({ onClose }: { onClose: () => void }): ReactNode {
  const core = useCore();
  const job = useJob();
  const passphrase = useNewPassphrase({ focus: true });
  const [leftOut, setLeftOut] = useState<number>();

  function backUp(): void {
    job.start(async (run) => {
      const backup = await run('backUp', passphrase.read());
      download(`Countersign backup ${backup.time.slice(0, 10)}.age`, backup.file);
      await noteBackup(core, backup);
      setLeftOut(backup.leftOut);
    });
  }

  return (
    <Dialog title="Back up" onClose={onClose}>
      {leftOut === undefined ? (
        <Form onSubmit={backUp}>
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
