import type { ReactNode } from 'react';
import { DisputedMark } from '../../content/message/DisputedMark.tsx';
import { Said } from '../../content/message/Said.tsx';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { fullTime } from '../../kit/format/time.ts';
import { useMediaLoader } from '../../session/chat/useMediaLoader.ts';
import { useVersions } from '../../session/chat/useVersions.ts';

export function VersionsDialog({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const load = useMediaLoader();
  const { versions, withdrawal } = useVersions(id) ?? {};
  if (!versions) return null;
  return (
    <Dialog title={withdrawal && !withdrawal.dispute ? 'Withdrawn message' : 'Versions'} onClose={onClose}>
      <p className="soft">Each version is signed on its own, and stays as evidence.</p>
      {versions.length === 0 && <Notice tone="danger">This message no longer passes its check.</Notice>}
      <ol className="stack tight" tabIndex={0} aria-label="Versions">
        {versions.map((version, index) => (
          <li key={version.id} className="card">
            <p className="soft">
              {index === 0 ? 'Original' : `Edit ${index}`}, {fullTime(version.statement.time)}{' '}
              {version.dispute && <DisputedMark />}
            </p>
            <Said {...version} load={(media) => load(version.id, media)} />
          </li>
        ))}
      </ol>
      {withdrawal && (
        <p className="soft">
          Withdrawn, {fullTime(withdrawal.statement.time)} {withdrawal.dispute && <DisputedMark />}
        </p>
      )}
    </Dialog>
  );
}
