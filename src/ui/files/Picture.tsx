import { Download, ZoomIn } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { toBytes } from '../../crypto/bytes.ts';
import { Button } from '../controls/Button.tsx';
import { Dialog } from '../controls/Dialog.tsx';

const MAX_PREVIEW_PX = 300;

interface Props {
  type: string;
  name: string;
  width: number;
  height: number;
  tabIndex?: number;
  load: () => Promise<Uint8Array>;
  onSave: () => void;
  /** For an image that cannot be shown after all. */
  fallback: ReactNode;
}

/** Its size comes from the signed body, so nothing moves when it loads. */
export function Picture({ type, name, width, height, tabIndex, load, onSave, fallback }: Props): ReactNode {
  const [url, setUrl] = useState<string>();
  const [failed, setFailed] = useState(false);
  const [viewing, setViewing] = useState(false);
  const [zoomed, setZoomed] = useState(false);
  const loadNow = useEffectEvent(load);

  useEffect(() => {
    const making = loadNow().then((bytes) => URL.createObjectURL(new Blob([toBytes(bytes)], { type })));
    making.then(setUrl, () => setFailed(true));
    return () =>
      void making.then(
        (made) => URL.revokeObjectURL(made),
        () => undefined,
      );
  }, [type]);

  if (failed) return fallback;
  const ratio = Math.max(0.5, Math.min(3, width / height));
  const style = {
    aspectRatio: ratio,
    width: Math.max(120, Math.min(width, MAX_PREVIEW_PX * Math.min(1, ratio))),
  };
  return (
    <>
      <button
        type="button"
        className="picture"
        style={style}
        aria-label={`View ${name}`}
        tabIndex={tabIndex}
        onClick={() => setViewing(true)}
      >
        {url && <img src={url} alt="" onError={() => setFailed(true)} />}
      </button>
      {viewing && (
        <Dialog title={name} wide onClose={() => setViewing(false)}>
          <div
            className="viewer"
            data-zoomed={zoomed || undefined}
            role="group"
            aria-label="Picture"
            tabIndex={0}
          >
            <img src={url} alt={name} />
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
      )}
    </>
  );
}
