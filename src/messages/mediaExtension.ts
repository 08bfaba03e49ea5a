const EXTENSIONS = new Map([
  ['audio/webm', 'webm'],
  ['audio/x-matroska', 'mka'],
  ['audio/ogg', 'ogg'],
  ['audio/mp4', 'm4a'],
  ['audio/wav', 'wav'],
  ['audio/flac', 'flac'],
  ['audio/mpeg', 'mp3'],
  ['audio/aac', 'aac'],
]);

/** From a fixed list, so a sender cannot choose what kind of file is saved. */
export function mediaExtension(type: string): string {
  return EXTENSIONS.get(type.split(';')[0] ?? '') ?? 'bin';
}
