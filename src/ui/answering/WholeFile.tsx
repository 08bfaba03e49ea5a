import type { ReactNode } from 'react';
import type { FileMedia } from '../../messages/body.ts';
import { Notice } from '../controls/Notice.tsx';
import { canBeShown } from '../files/hasPreview.ts';
import { isProgram } from '../files/isProgram.ts';
import { SaveButton } from '../files/SaveButton.tsx';
import { useSaveFile } from '../files/useSaveFile.ts';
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
