import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FileMedia } from '../../../messages/body.ts';
import { byteSize } from '../../kit/format/byteSize.ts';
import { FileName } from './FileName.tsx';
import { ProgramMark } from './ProgramMark.tsx';
import type { FileSaving } from './useSaveFile.ts';
import './files.css';

const NAME_LENGTH = 60;

interface Props {
  media: FileMedia;
  saving: FileSaving;
  /** The name is not shortened. */
  whole?: boolean;
  tabIndex?: number;
}

/** A file's name, size and kind, which saves it when pressed. */
export function SaveButton({ media, saving, whole = false, tabIndex }: Props): ReactNode {
  return (
    <button type="button" className="file-card" tabIndex={tabIndex} onClick={saving.save}>
      <Download aria-hidden />
      <span className="visually-hidden">Download</span>{' '}
      <FileName name={media.name} wrapUpTo={whole ? Infinity : NAME_LENGTH} />{' '}
      <span className="soft">
        <ProgramMark name={media.name} />
        {saving.problem ?? (saving.busy ? 'Checking…' : byteSize(media.size))}
      </span>
    </button>
  );
}
