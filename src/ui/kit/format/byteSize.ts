/** As in `812 bytes` and `3.4 MB`. */
export function byteSize(bytes: number): string {
  if (bytes === 1) return '1 byte';
  const step = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const value = bytes / 1000 ** step;
  return `${value.toFixed(step > 0 && value < 10 ? 1 : 0)} ${['bytes', 'kB', 'MB', 'GB', 'TB'][step] ?? ''}`;
}
