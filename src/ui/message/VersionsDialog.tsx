import type { ReactNode } from 'react';
import type { Thread } from '../../rules/thread.ts';
import { loadMedia } from '../../server/media.ts';
import { useCore } from '../app/core.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { fullTime } from '../controls/time.ts';
import { Said } from './Said.tsx';

export function VersionsDialog({ thread, onClose }: { thread: Thread; onClose: () => void }): ReactNode {
  const core = useCore();
  return (
    <Dialog title={thread.withdrawn ? 'Withdrawn message' : 'Versions'} onClose={onClose}>
      <p className="soft">Each version is signed on its own, and stays as evidence.</p>
      <ol className="stack tight" tabIndex={0} aria-label="Versions">
        {thread.versions.map((version, index) => (
          <li key={version.id} className="card">
            <p className="soft">
              {index === 0 ? 'Original' : `Edit ${index}`}, {fullTime(version.statement.time)}
            </p>
            <Said {...version} load={(media) => loadMedia(core, version.id, media)} />
          </li>
        ))}
      </ol>
    </Dialog>
  );
}
