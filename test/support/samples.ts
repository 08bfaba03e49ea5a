import { readFileSync } from 'node:fs';

/**
 * Made with ImageMagick, cwebp, avifenc, heif-enc and FFmpeg. ExifTool gave each `photo` a place, an orientation,
 * and texts that begin with SECRET. Where the format allows, it has a colour profile that swaps red and green,
 * and more after its end.
 */
export const sample = (name) => readFileSync(new URL(`../metadata/samples/${name}`, import.meta.url));
