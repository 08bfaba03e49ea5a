const EXTENSIONS = new Map([
  ['audio/webm', 'webm'],
  ['audio/x-matroska', 'mka'],
  ['audio/ogg', 'ogg'],
  ['audio/mp4', 'm4a'],
  ['audio/wav', 'wav'],
  ['audio/flac', 'flac'],
  ['audio/mpeg', 'mp3'],
  ['audio/aac', 'aac'],
  ['image/png', 'png'],
  ['image/jpeg', 'jpg'],
  ['image/gif', 'gif'],
  ['image/webp', 'webp'],
  ['image/avif', 'avif'],
  ['video/mp4', 'mp4'],
  ['text/plain', 'txt'],
  ['application/pdf', 'pdf'],
  ['application/zip', 'zip'],
]);

/** From a fixed list, so a sender cannot choose what kind of file is saved. */
export function mediaExtension(type: string): string {
  return EXTENSIONS.get(type.split(';')[0] ?? '') ?? 'bin';
}

/** Raster formats only. An SVG can hold scripts, so it is a file like any other. */
export function isPicture(type: string): boolean {
  return type.startsWith('image/') && EXTENSIONS.has(type);
}
