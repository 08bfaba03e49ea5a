import { useState, type ReactNode } from 'react';
import { FileName } from '../../content/files/FileName.tsx';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { FileButton } from '../../kit/controls/FileButton.tsx';
import { Form } from '../../kit/controls/Form.tsx';
import { JobStatus } from '../../kit/controls/JobStatus.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { Passphrase } from '../../kit/controls/TextField.tsx';
import { counted } from '../../kit/format/counted.ts';
import { RequestLinkDialog } from '../../people/devices/screens.ts';
import { useRestoring } from '../../session/settings/useRestoring.ts';
import { Finished } from './Finished.tsx';
import { JobActions } from './JobActions.tsx';

export function RestoreDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { job, restored, restore } = useRestoring();
  const [file, setFile] = useState<File>();
  const [passphrase, setPassphrase] = useState('');
  const [linking, setLinking] = useState(false);

  if (linking) return <RequestLinkDialog onLinked={onClose} onClose={onClose} />;
  return (
    <Dialog title="Restore a backup" onClose={onClose}>
      {restored ? (
        <Finished
          text={`Everything verified. Added ${counted(restored.users, 'user')} and ${counted(restored.messages, 'message')}.`}
          onClose={onClose}
        />
      ) : (
        <Form onSubmit={() => restore(file, passphrase)}>
          <p className="soft">
            Every message is verified, and added to what is here. If anything fails, nothing changes.
          </p>
          <Notice tone="info">
            <p>
              A user who is not active in this browser moves here, and{' '}
              <strong>all their other devices stop getting messages</strong>. To keep using those, link this
              one.
            </p>
            <button type="button" className="link" disabled={job.running} onClick={() => setLinking(true)}>
              Link to my other device
            </button>
          </Notice>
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
