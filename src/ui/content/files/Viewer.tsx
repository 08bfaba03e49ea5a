import { ChevronLeft, ChevronRight, Download, Scan } from 'lucide-react';
import { useContext, useState, type CSSProperties, type ReactNode } from 'react';
import { IconButton } from '../../kit/controls/Button.tsx';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import { shortName } from '../../kit/format/shownName.ts';
import { useZoom } from '../zoom/useZoom.ts';
import { ZoomDialog } from '../zoom/ZoomDialog.tsx';
import { FileName } from './FileName.tsx';
import { Gallery, type GalleryPicture, type StoredFile } from './Gallery.ts';
import { usePicture } from './usePicture.ts';
import { useSaveFile } from './useSaveFile.ts';

const MAX_ZOOM = 32;
const MAX_CAPTION = 2000;

/** A picture on the whole screen, with arrows to the others of its gallery. */
export function Viewer({ onClose, ...opened }: StoredFile & { onClose: () => void }): ReactNode {
  const gallery = useContext(Gallery);
  const [id, setId] = useState(gallery.find(({ media }) => media === opened.media)?.id);
  const index = gallery.findIndex((each) => each.id === id);
  const shown: GalleryPicture = gallery[index] ?? { ...opened, id: '' };
  const zoom = useZoom(MAX_ZOOM);
  const saving = useSaveFile(shown.media, shown.load);
  /** The level at which it is at its own size, once that was asked for. */
  const [actual, setActual] = useState<number>();
  const isActual = actual !== undefined && Math.abs(zoom.level - actual) < 0.02;

  function step(by: 1 | -1): void {
    const next = index >= 0 && gallery[index + by];
    if (!next) return;
    zoom.reset();
    setActual(undefined);
    setId(next.id);
  }

  function toggleActual(): void {
    const image = zoom.stage.current?.querySelector('img');
    const factor = image && !isActual ? image.naturalWidth / image.getBoundingClientRect().width : 0;
    setActual(factor ? Math.min(MAX_ZOOM, zoom.level * factor) : undefined);
    zoom.by(factor);
  }

  const steps = (
    <>
      <Problem>{saving.problem}</Problem>
      {shown.caption && shown.caption.length <= MAX_CAPTION && (
        <p className="viewer-caption" dir="auto" tabIndex={0}>
          {shown.caption}
        </p>
      )}
      {index >= 0 && gallery.length > 1 && (
        <div>
          <IconButton
            icon={ChevronLeft}
            label="Previous picture"
            aria-disabled={index === 0}
            onClick={() => step(-1)}
          />
          <span className="soft" role="status">
            <span className="visually-hidden">{shortName(shown.media.name)}, </span>
            {index + 1} of {gallery.length}
          </span>
          <IconButton
            icon={ChevronRight}
            label="Next picture"
            aria-disabled={index === gallery.length - 1}
            onClick={() => step(1)}
          />
        </div>
      )}
    </>
  );
  const actions = (
    <>
      <IconButton icon={Scan} label="Actual size" aria-pressed={isActual} onClick={toggleActual} />
      <IconButton icon={Download} label="Download" onClick={saving.save} />
    </>
  );
  return (
    <ZoomDialog
      title={<FileName name={shown.media.name} wrapUpTo={50} />}
      kind="Picture"
      onStep={step}
      {...{ zoom, steps, actions, onClose }}
    >
      <Fitted key={shown.id} media={shown.media} load={shown.load} />
    </ZoomDialog>
  );
}

function Fitted({ media, load }: StoredFile): ReactNode {
  const { picture, reason } = usePicture({ media, load });
  if (reason) return <Notice tone="caution">{reason}</Notice>;
  if (!picture) return null;
  const style = { '--width': picture.width, '--height': picture.height } as CSSProperties;
  return (
    <img className="backed" src={picture.url} alt={shortName(media.name)} style={style} draggable={false} />
  );
}
