import type { ReactNode } from 'react';
import { visible } from '../../../messages/visible.ts';
import { FileButton } from '../../kit/controls/FileButton.tsx';

export function DetachedContent({
  file,
  onFile,
}: {
  file: File | undefined;
  onFile: (file: File) => void;
}): ReactNode {
  return (
    <div className="item-row">
      <p>
        {file ? (
          <>
            Checked against <bdi>{visible(file.name)}</bdi>
          </>
        ) : (
          'Which file does it sign?'
        )}
      </p>
      <FileButton tone={file ? 'plain' : 'primary'} onFile={onFile}>
        Choose the signed file
      </FileButton>
    </div>
  );
}
