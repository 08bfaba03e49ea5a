import './files.css';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FileMedia } from '../../messages/body.ts';
import { visible } from '../../messages/visible.ts';
import { byteSize } from '../controls/byteSize.ts';
import { download } from '../controls/download.ts';
import { useAction } from '../controls/useAction.ts';
import { hasPreview } from './hasPreview.ts';
import { Picture } from './Picture.tsx';

interface Props {
  media: FileMedia;
  tabIndex?: number;
  load: () => Promise<Uint8Array>;
}

/** A raster image is shown. Anything else, HTML and SVG included, can only be saved. */
export function FileCard({ media, tabIndex, load }: Props): ReactNode {
  const saving = useAction();
  const name = visible(media.name ?? 'file');
  const save = (): void => saving.run(async () => download(media.name ?? 'file', await load()));
  const card = (
    <button type="button" className="file-card" tabIndex={tabIndex} onClick={save}>
      <Download aria-hidden />
      <span className="visually-hidden">Download</span> <bdi className="truncate">{name}</bdi>{' '}
      <span className="soft">{saving.problem ?? (saving.busy ? 'Checking…' : byteSize(media.size))}</span>
    </button>
  );
  if (!hasPreview(media)) return card;
  const { type, width, height } = media;
  return <Picture {...{ type, width, height, name, tabIndex, load }} fallback={card} onSave={save} />;
}
