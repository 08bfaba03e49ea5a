import { useEffect, useEffectEvent, useState } from 'react';
import type { Bytes } from '../../../crypto/bytes.ts';
import { messageOf } from '../../../error.ts';
import type { FileMedia } from '../../../messages/body.ts';
import { canBeShown, isPdf } from '../../content/files/hasPreview.ts';
import { useMediaLoader } from '../../session/chat/useMediaLoader.ts';
import { decodePicture, type DecodedPicture } from './decodePicture.ts';

export interface CheckedFile {
  /** Why it is not the file that was signed. */
  problem?: string;
  picture?: DecodedPicture;
  /** Why a picture is not shown. */
  unshown?: string;
  pdf?: Bytes;
}

/** Undefined until all of a request's file has been compared with its signed hash and, if it is a picture, decoded. */
export function useCheckedFile(id: string, media: FileMedia | undefined): CheckedFile | undefined {
  const load = useEffectEvent(useMediaLoader());
  const [checked, setChecked] = useState<CheckedFile>();

  useEffect(() => {
    if (!media) return;
    const checking = load(id, media).then(
      (bytes) => toShow(bytes, media),
      (error: unknown): CheckedFile => ({ problem: messageOf(error) }),
    );
    let current = true;
    void checking.then((result) => current && setChecked(result));
    return () => {
      current = false;
      void checking.then(({ picture }) => picture && URL.revokeObjectURL(picture.url));
    };
  }, [id, media]);

  return checked;
}

async function toShow(bytes: Bytes, media: FileMedia): Promise<CheckedFile> {
  if (!canBeShown(media)) return isPdf(media) ? { pdf: bytes } : {};
  try {
    return { picture: await decodePicture(bytes, media.type) };
  } catch (error) {
    return { unshown: messageOf(error) };
  }
}
