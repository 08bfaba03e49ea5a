import { useState, type ReactNode } from 'react';
import type { Restored } from '../../backup/restoreBackup.ts';
import { useCore } from '../app/core.ts';
import { requestPersistence } from '../app/requestPersistence.ts';
import { counted } from '../controls/counted.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { FileButton } from '../controls/FileButton.tsx';
import { Form } from '../controls/Form.tsx';
import { Passphrase } from '../controls/TextField.tsx';
import { FileName } from '../files/FileName.tsx';
import { JobStatus } from '../jobs/JobStatus.tsx';
import { useJob } from '../jobs/useJob.ts';
import { noteBackup } from './backupState.ts';
import { Finished } from './Finished.tsx';
import { JobActions } from './JobActions.tsx';

export function RestoreDialog({ onClose }: { onClose: () => void }): ReactNode {
  const core = useCore();
  const job = useJob();
  const [file, setFile] = useState<File>();
  const [passphrase, setPassphrase] = useState('');
  const [restored, setRestored] = useState<Restored>();

  function restore(): void {
    job.start(async (run) => {
      if (!file) throw new Error('Choose the backup file first.');
      requestPersistence();
      const result = await run('restore', file, passphrase);
      await noteBackup(core, result);
      setRestored(result);
    });
  }

  return (
    <Dialog title="Restore a backup" onClose={onClose}>
      {restored ? (
        <Finished
          text={`Everything verified. Added ${counted(restored.users, 'user')} and ${counted(restored.messages, 'message')}.`}
          onClose={onClose}
        />
      ) : (
        <Form onSubmit={restore}>
          <p className="soft">
            Every message is verified, and added to what is here. If anything fails, nothing changes.
          </p>
          <div className="actions">
            <FileButton onFile={setFile} data-autofocus>
              Choose backup file
            </FileButton>
            {file && (
              <span className="soft">
                <FileName name={file.name} wrapUpTo={50} />
              </span>
            )}
          </div>
          <Passphrase label="Backup passphrase" value={passphrase} onChange={setPassphrase} />
          <JobStatus job={job} label="Restoring" />
          <JobActions job={job} submit="Restore" onClose={onClose} />
        </Form>
      )}
    </Dialog>
  );
}
