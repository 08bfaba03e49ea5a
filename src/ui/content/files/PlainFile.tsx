import type { ReactNode } from 'react';
import type { StoredFile } from './Gallery.ts';
import { SaveButton } from './SaveButton.tsx';
import { useSaveFile } from './useSaveFile.ts';

export interface FileProps extends StoredFile {
  tabIndex?: number;
}

/** A file that can only be saved. `problem` is why, for one that would otherwise be shown. */
export function PlainFile({ media, load, tabIndex, problem }: FileProps & { problem?: string }): ReactNode {
  return (
    <>
      <SaveButton media={media} saving={useSaveFile(media, load)} tabIndex={tabIndex} />
      {problem && <p className="file-note soft">{problem}</p>}
    </>
  );
}
