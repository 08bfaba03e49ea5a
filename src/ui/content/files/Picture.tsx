import { useState, type ReactNode } from 'react';
import { shortName } from '../../kit/format/shownName.ts';
import { usePictureUrl } from './usePictureUrl.ts';
import { Viewer } from './Viewer.tsx';

const MAX_PREVIEW_PX = 300;

interface Props {
  type: string;
  name: string | undefined;
  width: number;
  height: number;
  tabIndex?: number;
  load: () => Promise<Uint8Array>;
  onSave: () => void;
  /** For an image that cannot be shown after all. */
  fallback: ReactNode;
}

/** The signed size shapes only the frame, so nothing moves on loading. The picture fits inside it by its real size. */
export function Picture({ type, name, width, height, tabIndex, load, onSave, fallback }: Props): ReactNode {
  const [failed, setFailed] = useState(false);
  const [viewing, setViewing] = useState(false);
  const url = usePictureUrl(type, load, () => setFailed(true));

  if (failed) return fallback;
  const ratio = Math.max(0.4, Math.min(7, width / height));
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
        aria-label={`View ${shortName(name)}`}
        tabIndex={tabIndex}
        onClick={() => setViewing(true)}
      >
        {url && <img className="backed" src={url} alt="" onError={() => setFailed(true)} />}
      </button>
      {viewing && <Viewer url={url} name={name} onSave={onSave} onClose={() => setViewing(false)} />}
    </>
  );
}
