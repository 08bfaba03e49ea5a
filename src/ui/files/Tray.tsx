import { File as FileIcon, Image as ImageIcon, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/Button.tsx';
import { byteSize } from '../controls/byteSize.ts';
import { Progress } from '../controls/Progress.tsx';
import type { Attachments, AttachmentsState } from './Attachments.ts';
import { FileName } from './FileName.tsx';
import { hasPreview } from './hasPreview.ts';
import { ProgramMark } from './ProgramMark.tsx';
import { shortName } from './shownName.ts';
import './files.css';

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
      {work && <Progress label={work.label} value={work.progress} onCancel={() => attachments.cancel()} />}
    </>
  );
}
