import { Download } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { messageOf } from '../../../error.ts';
import { IconButton } from '../../kit/controls/Button.tsx';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import { PdfPages } from '../pdf/PdfPages.tsx';
import { useZoom } from '../zoom/useZoom.ts';
import { ZoomDialog } from '../zoom/ZoomDialog.tsx';
import { FileName } from './FileName.tsx';
import type { StoredFile } from './Gallery.ts';
import { useSaveFile } from './useSaveFile.ts';

const MAX_ZOOM = 6;

interface Props extends StoredFile {
  onFailure?: (reason: string) => void;
  onClose: () => void;
}

/** A PDF's pages on the whole screen. */
export function PdfViewer({ media, load, onFailure, onClose }: Props): ReactNode {
  const [bytes, setBytes] = useState<Uint8Array>();
  const [reason, setReason] = useState<string>();
  const zoom = useZoom(MAX_ZOOM);
  const saving = useSaveFile(media, load);

  function fail(why: string): void {
    setReason(why);
    onFailure?.(why);
  }
  const start = useEffectEvent(() => load().then(setBytes, (error: unknown) => fail(messageOf(error))));
  useEffect(() => void start(), []);

  return (
    <ZoomDialog
      title={<FileName name={media.name} wrapUpTo={50} />}
      kind="Pages"
      steps={<Problem>{saving.problem}</Problem>}
      actions={<IconButton icon={Download} label="Download" onClick={saving.save} />}
      {...{ zoom, onClose }}
    >
      {reason ? (
        <Notice tone="caution" role="alert">
          {reason}
        </Notice>
      ) : (
        bytes && <PdfPages bytes={bytes} onFailure={fail} />
      )}
    </ZoomDialog>
  );
}
