import { BookOpenText } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { onDemand } from '../../kit/controls/onDemand.tsx';
import { shortName } from '../../kit/format/shownName.ts';
import type { FileProps } from './PlainFile.tsx';
import './readButton.css';

const PdfViewer = onDemand(async () => (await import('./PdfViewer.tsx')).PdfViewer);

interface Props extends FileProps {
  failed: boolean;
  /** Without a reason when it is tried again, as a busy device may have been the cause. */
  onFailure: (reason: string | undefined) => void;
}

/** Nothing of a PDF is drawn until its pages are asked for. */
export function ReadButton({ media, load, tabIndex, failed, onFailure }: Props): ReactNode {
  const [viewing, setViewing] = useState(false);

  function open(): void {
    onFailure(undefined);
    setViewing(true);
  }

  return (
    <>
      <button type="button" className="pdf-read" tabIndex={tabIndex} onClick={open}>
        <BookOpenText aria-hidden />
        {failed ? 'Try again to read' : 'Read'}{' '}
        <span className="visually-hidden">{shortName(media.name)}</span>
      </button>
      {viewing && <PdfViewer {...{ media, load, onFailure }} onClose={() => setViewing(false)} />}
    </>
  );
}
