import type { ReactNode } from 'react';
import type { FileMedia } from '../../../messages/body.ts';
import { canBeShown } from '../../content/files/hasPreview.ts';
import { SaveButton } from '../../content/files/SaveButton.tsx';
import { useSaveFile } from '../../content/files/useSaveFile.ts';
import { Notice } from '../../kit/controls/Notice.tsx';
import { isProgram } from '../../kit/format/isProgram.ts';
import type { CheckedFile } from './useCheckedFile.ts';
import { WholePicture } from './WholePicture.tsx';

interface Props {
  media: FileMedia;
  checked: CheckedFile | undefined;
  load: () => Promise<Uint8Array>;
}

export function WholeFile({ media, checked, load }: Props): ReactNode {
  const saving = useSaveFile(media, load);
  return (
    <>
      {checked?.picture && <WholePicture picture={checked.picture} name={media.name} onSave={saving.save} />}
      <SaveButton media={media} saving={saving} whole />
      {checked && !checked.problem && !checked.picture && <Advice media={media} />}
    </>
  );
}

function Advice({ media }: { media: FileMedia }): ReactNode {
  if (isProgram(media.name)) {
    return (
      <Notice tone="caution">
        This file is a program, not a document. Opening it lets it do anything that you can do on this device.
      </Notice>
    );
  }
  return (
    <p className="soft">
      {canBeShown(media) && 'This picture cannot be shown here. '}
      What you sign covers everything in this file. Download it and read it first.
    </p>
  );
}
