import { ZoomIn } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { StoredFile } from '../../content/files/Gallery.ts';
import { PdfViewer } from '../../content/files/PdfViewer.tsx';
import { PdfPages } from '../../content/pdf/PdfPages.tsx';
import { Button } from '../../kit/controls/Button.tsx';

interface Props extends StoredFile {
  bytes: Uint8Array;
  onLaidOut?: () => void;
  onFailure: (reason: string) => void;
}

/** Every page stands in the dialog's own scroll, before the button that signs. */
export function WholePdf({ media, load, ...pages }: Props): ReactNode {
  const [viewing, setViewing] = useState(false);
  return (
    <>
      <div className="actions end">
        <Button icon={ZoomIn} onClick={() => setViewing(true)}>
          Enlarge
        </Button>
      </div>
      <PdfPages {...pages} />
      {viewing && <PdfViewer {...{ media, load }} onClose={() => setViewing(false)} />}
    </>
  );
}
