import { useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import type { StoredFile } from '../../content/files/Gallery.ts';
import { Viewer } from '../../content/files/Viewer.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { shortName } from '../../kit/format/shownName.ts';
import type { DecodedPicture } from './decodePicture.ts';
import { OVERLAP, stripRows } from './stripRows.ts';

interface Props extends StoredFile {
  picture: DecodedPicture;
}

/** As wide as there is room for, and as tall as that makes it. Nothing needs scrolling sideways, which is easily missed. */
export function WholePicture({ picture, media, load }: Props): ReactNode {
  const { url, width, height, animated } = picture;
  const frame = useRef<HTMLButtonElement>(null);
  const [rows, setRows] = useState(0);
  const [viewing, setViewing] = useState(false);

  useLayoutEffect(() => {
    const element = frame.current;
    if (!element) return;
    const measure = (): void => setRows(stripRows(picture, element.clientWidth));
    measure();
    addEventListener('resize', measure);
    return () => removeEventListener('resize', measure);
  }, [picture]);

  const step = 100 * (1 - OVERLAP);
  return (
    <>
      <button
        ref={frame}
        type="button"
        className="whole-picture"
        aria-label={`View ${shortName(media.name)}`}
        onClick={() => setViewing(true)}
      >
        <img className="backed" src={url} width={width} height={height} alt="" />
      </button>
      {rows > 0 && (
        <figure className="strip-rows stack tight">
          <figcaption className="soft">Enlarged, from left to right</figcaption>
          {Array.from({ length: rows }, (_, row) => (
            <div key={row} dir="ltr">
              <img
                className="backed"
                src={url}
                alt=""
                style={{ width: `${100 + (rows - 1) * step}%`, marginLeft: `${-row * step}%` }}
              />
            </div>
          ))}
        </figure>
      )}
      {animated && (
        <Notice tone="caution">This picture moves. What you sign covers all of its frames.</Notice>
      )}
      {viewing && <Viewer media={media} load={load} onClose={() => setViewing(false)} />}
    </>
  );
}
