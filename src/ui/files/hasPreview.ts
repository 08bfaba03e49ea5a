import type { FileMedia } from '../../messages/body.ts';
import { isPicture } from '../../messages/mediaExtension.ts';

export function hasPreview(media: FileMedia): media is FileMedia & { width: number; height: number } {
  return isPicture(media.type) && !!media.width && !!media.height;
}
