import { execFileSync } from 'node:child_process';

/** Writes a WAV file of about six seconds of speech. */
export function speak(path) {
  const words = 'Forty loaves for Friday, delivered by seven in the morning. Thank you, and see you then.';
  execFileSync('espeak-ng', ['-s', '160', '-w', path, words]);
  return path;
}
