import { loadMedia } from '../../../core/stored/media.ts';
import type { Media } from '../../../messages/body.ts';
import { useCore } from '../live/core.ts';

/** Gives a statement's stored media only if it is what the body names. */
export function useMediaLoader(): (id: string, media: Media) => Promise<Uint8Array> {
  const core = useCore();
  return (id, media) => loadMedia(core, id, media);
}
