import type { ReactNode } from 'react';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { followedBy, TO_DISK, useChatOutput } from '../../session/evidence/output.ts';
import { useEnclosedFiles } from '../../session/evidence/useEnclosedFiles.ts';
import { useUsers } from '../../session/people/users.ts';
import { FileActions } from '../verify/FileActions.tsx';
import { Verification } from '../verify/Verification.tsx';

export function SignaturesDialog({
  entry,
  onClose,
}: {
  entry: ThreadedEntry;
  onClose: () => void;
}): ReactNode {
  const { me, route, writable } = useChat();
  const sender = useUsers().all.find(({ id }) => id === entry.verified?.statement.from.id);
  const { loaded, problem } = useEnclosedFiles(entry);

  // A further signature answers the signed file itself, so that it finds that file too.
  const toChat = useChatOutput(route, loaded?.companion?.id ?? entry.verified?.id);
  const output = writable ? followedBy(toChat, onClose) : TO_DISK;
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
