import { execFileSync } from 'node:child_process';

/** Writes a WAV file of about six seconds of speech, or that many times as much. */
export function speak(path, times = 1) {
  const words = 'Forty loaves for Friday, delivered by seven in the morning. Thank you, and see you then.';
  execFileSync('espeak-ng', ['-s', '160', '-w', path, `${words} `.repeat(times)]);
  return path;
}
