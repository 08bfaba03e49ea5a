import { useState, type ReactNode } from 'react';
import { onDemand } from '../../kit/controls/onDemand.tsx';
import { shortName } from '../../kit/format/shownName.ts';
import { PlainFile, type FileProps } from './PlainFile.tsx';
import { usePicture } from './usePicture.ts';

const Viewer = onDemand(async () => (await import('./Viewer.tsx')).Viewer);

const MAX_PREVIEW_PX = 300;

/** The signed size shapes only the frame, so nothing moves on loading. The picture fits inside it by its real size. */
export function Picture(props: FileProps): ReactNode {
  const { media, load, tabIndex } = props;
  const [viewing, setViewing] = useState(false);
  const { picture, reason } = usePicture(props);

  if (reason) return <PlainFile {...props} problem={reason} />;
  const { width = MAX_PREVIEW_PX, height = width } = media;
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
        aria-label={`View ${shortName(media.name)}`}
        tabIndex={tabIndex}
        onClick={() => setViewing(true)}
      >
        {picture && <img className="backed" src={picture.url} alt="" />}
      </button>
      {viewing && <Viewer media={media} load={load} onClose={() => setViewing(false)} />}
    </>
  );
}
