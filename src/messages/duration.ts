/** As in `1:05`. */
export function minutesAndSeconds(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}

/** The length of a whole recording, which is never shown as nothing. */
export function lengthLabel(milliseconds: number): string {
  return minutesAndSeconds(Math.max(1000, milliseconds + 500));
}
