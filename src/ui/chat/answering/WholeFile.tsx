import { useState, type ReactNode } from 'react';
import type { StoredFile } from '../../content/files/Gallery.ts';
import { isVideo } from '../../content/files/hasPreview.ts';
import { SaveButton } from '../../content/files/SaveButton.tsx';
import { useSaveFile } from '../../content/files/useSaveFile.ts';
import { VideoPlayer } from '../../content/files/VideoPlayer.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { isProgram } from '../../kit/format/isProgram.ts';
import type { CheckedFile } from './useCheckedFile.ts';
import { WholePdf } from './WholePdf.tsx';
import { WholePicture } from './WholePicture.tsx';

interface Props extends StoredFile {
  checked: CheckedFile | undefined;
  /** A PDF's pages have their places, or are known not to come. */
  onLaidOut?: () => void;
}

export function WholeFile({ media, checked, load, onLaidOut }: Props): ReactNode {
  const saving = useSaveFile(media, load);
  const [failure, setFailure] = useState<string>();
  const intact = checked && !checked.problem;
  const pdf = failure ? undefined : checked?.pdf;

  function onFailure(reason: string): void {
    setFailure(reason);
    onLaidOut?.();
  }

  return (
    <>
      {checked?.picture && <WholePicture picture={checked.picture} {...{ media, load }} />}
      {intact && !checked.pdf && isVideo(media) && <VideoPlayer {...{ media, load, onFailure }} />}
      <SaveButton media={media} saving={saving} whole />
      {pdf && <WholePdf bytes={pdf} {...{ media, load, onLaidOut, onFailure }} />}
      {pdf ? (
        <p className="soft">What you sign covers the whole file, also anything that its pages do not show.</p>
      ) : (
        intact && !checked.picture && <Advice name={media.name} unshown={failure ?? checked.unshown} />
      )}
    </>
  );
}

function Advice({ name, unshown }: { name: string | undefined; unshown: string | undefined }): ReactNode {
  if (isProgram(name)) {
    return (
      <Notice tone="caution">
        This file is a program, not a document. Opening it lets it do anything that you can do on this device.
      </Notice>
    );
  }
  const advice = 'What you sign covers everything in this file. Download it and read it first.';
  return unshown ? (
    <Notice tone="caution" role="alert">
      {unshown} {advice}
    </Notice>
  ) : (
    <p className="soft">{advice}</p>
  );
}
