import { File as FileIcon, Image as ImageIcon, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { FileName } from '../../content/files/FileName.tsx';
import { hasPreview } from '../../content/files/hasPreview.ts';
import { ProgramMark } from '../../content/files/ProgramMark.tsx';
import { IconButton } from '../../kit/controls/Button.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { onDemand } from '../../kit/controls/onDemand.tsx';
import { Progress } from '../../kit/controls/Progress.tsx';
import { byteSize } from '../../kit/format/byteSize.ts';
import { shortName } from '../../kit/format/shownName.ts';
import type { Attachments, AttachmentsState } from '../../session/drafts/Attachments.ts';
import '../../content/files/files.css';

const PrivacyNotes = onDemand(
  async () => (await import('./PrivacyNotes.tsx')).PrivacyNotes,
  ({ problem }) => <Problem>{problem}</Problem>,
);

/** The files that will go with the next send, and whatever is being done with them. */
export function Tray({
  attachments,
  state: { files, work },
}: {
  attachments: Attachments;
  state: AttachmentsState;
}): ReactNode {
  return (
    <>
      {files.length > 0 && (
        <ul className="tray" aria-label="Attached files">
          {files.map((file) => {
            const { name } = file.media;
            return (
              <li key={file.id}>
                {hasPreview(file.media) ? <ImageIcon aria-hidden /> : <FileIcon aria-hidden />}
                <FileName name={name} />
                <ProgramMark name={name} />
                <span className="soft">{byteSize(file.media.size)}</span>
                <IconButton
                  icon={X}
                  label={`Remove ${shortName(name)}`}
                  disabled={!!work}
                  onClick={() => attachments.remove(file)}
                />
              </li>
            );
          })}
        </ul>
      )}
      {files.some(({ privacy }) => privacy) && (
        <PrivacyNotes files={files} onOriginals={(wanted) => attachments.chooseOriginals(wanted)} />
      )}
      {work && <Progress label={work.label} value={work.progress} onCancel={() => attachments.cancel()} />}
    </>
  );
}
