import { useContext, useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { together } from '../../documents/knowledge.ts';
import { messageOf } from '../../error.ts';
import type { ThreadedEntry } from '../../server/timeline.ts';
import { useCore } from '../app/core.ts';
import { useChat } from '../chat/ChatContext.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { Problem } from '../controls/Notice.tsx';
import { enclosedBytes, type Enclosure } from '../jobs/documentJobs.ts';
import { JobRunnerContext } from '../jobs/useJob.ts';
import { useUsers } from '../users/users.ts';
import { Verification } from '../verify/Verification.tsx';
import { findCompanion } from './companion.ts';
import { enclosureOf } from './enclosures.ts';
import { FileActions } from './FileActions.tsx';
import { followedBy, TO_DISK, toChat } from './output.ts';

interface Loaded {
  file: File;
  companion?: { id: string; file: File };
}

export function SignaturesDialog({
  entry,
  onClose,
}: {
  entry: ThreadedEntry;
  onClose: () => void;
}): ReactNode {
  const core = useCore();
  const runJob = useContext(JobRunnerContext);
  const { me, conversation, route, writable } = useChat();
  const sender = useUsers().all.find(({ id }) => id === entry.verified?.statement.from.id);
  const [loaded, setLoaded] = useState<Loaded>();
  const [problem, setProblem] = useState<string>();

  const load = useEffectEvent(async (): Promise<Loaded | undefined> => {
    const fileOf = async (each: Enclosure): Promise<File> =>
      new File(
        [await enclosedBytes(core, each)],
        'media' in each ? (each.media.name ?? 'file') : 'message.txt',
      );
    const enclosure = enclosureOf(entry);
    if (!enclosure) return undefined;
    const near = await findCompanion(core, conversation.view, entry);
    const { companion } = near ? await runJob(core, 'checkEnclosure', [enclosure, near, together()], {}) : {};
    return {
      file: await fileOf(enclosure),
      companion: companion && { id: companion.id, file: await fileOf(companion) },
    };
  });
  useEffect(() => void load().then(setLoaded, (error: unknown) => setProblem(messageOf(error))), []);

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
