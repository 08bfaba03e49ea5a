import type { ReactNode } from 'react';
import type { ThreadedEntry } from '../../core/reading/timeline.ts';
import { useCore } from '../app/core.ts';
import { useChat } from '../chat/ChatContext.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { Problem } from '../controls/Notice.tsx';
import { useUsers } from '../users/users.ts';
import { Verification } from '../verify/Verification.tsx';
import { FileActions } from './FileActions.tsx';
import { followedBy, TO_DISK, toChat } from './output.ts';
import { useEnclosedFiles } from './useEnclosedFiles.ts';

export function SignaturesDialog({
  entry,
  onClose,
}: {
  entry: ThreadedEntry;
  onClose: () => void;
}): ReactNode {
  const core = useCore();
  const { me, route, writable } = useChat();
  const sender = useUsers().all.find(({ id }) => id === entry.verified?.statement.from.id);
  const { loaded, problem } = useEnclosedFiles(entry);

  // A further signature answers the signed file itself, so that it finds that file too.
  const output = writable
    ? followedBy(toChat(core, route, loaded?.companion?.id ?? entry.verified?.id), onClose)
    : TO_DISK;
  return (
    <Dialog title="Signatures" wide onClose={onClose}>
      <Problem>{problem}</Problem>
      {loaded && (
        <Verification
          me={me}
          file={loaded.file}
          content={loaded.companion?.file}
          actions={(verdict, content) => (
            <FileActions {...{ me, verdict, content, sender, output }} file={loaded.file} />
          )}
        />
      )}
    </Dialog>
  );
}
