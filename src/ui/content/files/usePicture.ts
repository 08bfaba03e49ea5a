import { useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../../error.ts';
import type { StoredFile } from './Gallery.ts';
import { openPicture, type OpenPicture } from './openPicture.ts';

interface Opening {
  picture?: OpenPicture;
  /** Why it cannot be shown. */
  reason?: string;
}

/** A picture's address, for as long as it is shown. */
export function usePicture({ media: { type, sha256 }, load }: StoredFile): Opening {
  const [state, setState] = useState<Opening>({});
  const loadNow = useEffectEvent(load);

  useEffect(() => {
    const opening = loadNow()
      .then((bytes) => openPicture(bytes, type))
      .then(
        (picture): Opening => ({ picture }),
        (error: unknown): Opening => ({ reason: messageOf(error) }),
      );
    void opening.then(setState);
    return () => void opening.then(({ picture }) => picture && URL.revokeObjectURL(picture.url));
  }, [type, sha256]);

  return state;
}
