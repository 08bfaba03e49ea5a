import type { FileMedia } from '../../../messages/body.ts';
import { isPicture } from '../../../messages/mediaExtension.ts';
import { isProgram } from '../../kit/format/isProgram.ts';
import { splitName } from '../../kit/format/splitName.ts';

/** One file can be both a picture and a program, and its name decides which it is once saved. */
export function canBeShown(media: FileMedia): boolean {
  return isPicture(media.type) && !isProgram(media.name);
}

export function hasPreview(media: FileMedia): media is FileMedia & { width: number; height: number } {
  return canBeShown(media) && !!media.width && !!media.height;
}

/** By the ending too, so that the pages are of the file that a download opens as. */
export function isPdf({ name = '', type }: FileMedia): boolean {
  const { ending } = splitName(name);
  return ending ? ending.toLowerCase() === '.pdf' : type === 'application/pdf';
}

/** No type with a plus sign: `+xml` would make a page of it. */
export function isVideo({ name, type }: FileMedia): boolean {
  return /^video\/[\w.-]+(;|$)/.test(type) && !isProgram(name);
}
