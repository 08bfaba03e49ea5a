import { createContext } from 'react';
import type { FileMedia } from '../../../messages/body.ts';

export interface StoredFile {
  media: FileMedia;
  /** Gives the bytes only if they are what the body names. */
  load: () => Promise<Uint8Array>;
}

export interface GalleryPicture extends StoredFile {
  id: string;
  caption?: string;
}

/** The pictures that the viewer's arrows lead through, when it is opened on one of them. */
export const Gallery = createContext<readonly GalleryPicture[]>([]);
