import type { ReactNode } from 'react';
import { Gallery } from '../../content/files/Gallery.ts';
import { useMediaLoader } from '../../session/chat/useMediaLoader.ts';
import type { Tile } from './albums.ts';
import './album.css';

/** One or two bubbles of an album, side by side. The viewer leads from either through all of the album. */
export function AlbumLine({ tile, children }: { tile: Tile; children: ReactNode }): ReactNode {
  const load = useMediaLoader();
  if (tile.drawnAbove) return <div className="album-above" />;
  return (
    <Gallery value={tile.album.map((each) => ({ ...each, load: () => load(each.id, each.media) }))}>
      <div className="album">{children}</div>
    </Gallery>
  );
}
