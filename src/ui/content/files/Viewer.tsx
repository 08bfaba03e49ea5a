import { Download, ZoomIn } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button } from '../../kit/controls/Button.tsx';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { shortName } from '../../kit/format/shownName.ts';
import { FileName } from './FileName.tsx';
import './files.css';

interface Props {
  url: string | undefined;
  name: string | undefined;
  onSave: () => void;
  onClose: () => void;
}

/** A picture on the whole screen: fitted to it, or at its own size. */
export function Viewer({ url, name, onSave, onClose }: Props): ReactNode {
  const [zoomed, setZoomed] = useState(false);
  return (
    <Dialog title={<FileName name={name} wrapUpTo={50} />} wide onClose={onClose}>
      <div
        className="viewer"
        data-zoomed={zoomed || undefined}
        role="group"
        aria-label="Picture"
        tabIndex={0}
      >
        <img className="backed" src={url} alt={shortName(name)} />
      </div>
      <div className="actions end">
        <Button icon={ZoomIn} aria-pressed={zoomed} onClick={() => setZoomed(!zoomed)}>
          Actual size
        </Button>
        <Button icon={Download} onClick={onSave}>
          Download
        </Button>
      </div>
    </Dialog>
  );
}
