import type { FileMedia } from '../../../messages/body.ts';
import { isPicture } from '../../../messages/mediaExtension.ts';
import { isProgram } from '../../kit/format/isProgram.ts';

/** One file can be both a picture and a program, and its name decides which it is once saved. */
export function canBeShown(media: FileMedia): boolean {
  return isPicture(media.type) && !isProgram(media.name);
}

export function hasPreview(media: FileMedia): media is FileMedia & { width: number; height: number } {
  return canBeShown(media) && !!media.width && !!media.height;
}
