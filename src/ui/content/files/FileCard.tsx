import type { ReactNode } from 'react';
import type { FileMedia } from '../../../messages/body.ts';
import { hasPreview } from './hasPreview.ts';
import { Picture } from './Picture.tsx';
import { SaveButton } from './SaveButton.tsx';
import { useSaveFile } from './useSaveFile.ts';

interface Props {
  media: FileMedia;
  tabIndex?: number;
  load: () => Promise<Uint8Array>;
}

/** A raster image is shown. Anything else, HTML and SVG included, can only be saved. */
export function FileCard({ media, tabIndex, load }: Props): ReactNode {
  const saving = useSaveFile(media, load);
  const card = <SaveButton media={media} saving={saving} tabIndex={tabIndex} />;
  if (!hasPreview(media)) return card;
  const { type, name, width, height } = media;
  return <Picture {...{ type, width, height, name, tabIndex, load }} fallback={card} onSave={saving.save} />;
}
