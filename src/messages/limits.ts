import { CountersignError } from '../error.ts';

export const MAX_NAME_CHARACTERS = 64;
export const MAX_TEXT_CHARACTERS = 100_000;
export const MAX_RECORDING_MS = 60 * 60 * 1000;
const MAX_MEDIA_BYTES = 100_000_000;
const MAX_UNPACKED_BYTES = 2_000_000_000;

/** This many files fit a proof, however large each is. */
export const FILES_THAT_FIT = Math.floor(MAX_UNPACKED_BYTES / MAX_MEDIA_BYTES);

/** Counts code points, without walking a text that is far too long. */
export function isLongerThan(text: string, characters: number): boolean {
  if (text.length <= characters) return false;
  return text.length > characters * 2 || Array.from(text).length > characters;
}

export function checkText(text: string): void {
  if (isLongerThan(text, MAX_TEXT_CHARACTERS)) {
    throw new CountersignError('too-large', 'A message holds at most 100,000 characters. Send it in parts.');
  }
  if (text.trim() === '') throw new CountersignError('blank-text', 'Write something before you send.');
  if (!text.isWellFormed()) {
    throw new CountersignError('invalid-text', 'The text holds half of a character (a lone surrogate).');
  }
}

export function checkMediaSize(bytes: number, what = 'The file'): void {
  if (bytes > MAX_MEDIA_BYTES)
    throw new CountersignError('too-large', `${what} is larger than the limit of 100 MB.`);
}

export function checkDuration(milliseconds: number): void {
  if (milliseconds > MAX_RECORDING_MS) {
    throw new CountersignError('too-large', 'A voice message lasts at most 60 minutes.');
  }
}

export function checkUnpackedSize(bytes: number): void {
  if (bytes > MAX_UNPACKED_BYTES)
    throw new CountersignError('too-large', 'A proof or backup holds at most 2 GB unpacked.');
}

/** Of one user. */
export const MAX_DEVICES = 5;

/** How long an export waits for a timestamp. */
export const EXPORT_WAIT_MS = 4000;
