import type { Entry } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { quoted } from '../../messages/visible.ts';
import { ambiguous } from './AmbiguousZip.ts';

/** Each unpacker mends these in its own way: absolute, with a control character, or with a step that is no name. */
const UNSAFE = /^[a-z]:|\p{Cc}|(?:^|\/)[. ]*(?:\/|$)/iu;
const NOT_ASCII = /\P{ASCII}/u;

/** Windows tools write backslashes, and bsdtar a leading `./`. */
export const pathIn = (name: string): string => name.replaceAll('\\', '/').replace(/^\.\//, '');

export const isFolder = ({ filename }: Entry): boolean => /[/\\]$/.test(filename);

/** Every entry must land in one place, which is its own, on any file system. */
export function checkNames(entries: readonly Entry[]): void {
  const files = new Set<string>();
  const folders = new Set<string>();
  const spellings = new Map<string, string>();
  for (const entry of entries) {
    if (pathIn(entry.filename) === '' && isFolder(entry)) continue;
    const steps = stepsOf(entry.filename, entry);
    checkSpelling(entry, steps, spellings);
    const place = steps.map(folded).join('/');
    const parent = isFolder(entry) ? place : parentOf(place);
    let taken = !isFolder(entry) && (files.has(place) || folders.has(place));
    for (let folder = parent; folder && !folders.has(folder); folder = parentOf(folder)) {
      taken ||= files.has(folder);
      folders.add(folder);
    }
    if (taken) ambiguous(`${quoted(entry.filename)} takes the place of another entry`);
    if (!isFolder(entry)) files.add(place);
  }
}

const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

function stepsOf(name: string, entry: Entry): string[] {
  const path = pathIn(name).replace(/\/$/, '');
  if (path.length > 1024 || UNSAFE.test(path)) ambiguous(`${quoted(entry.filename)} is not a plain path`);
  return path.split('/');
}

/** As macOS or Windows compares names. */
function folded(step: string): string {
  return step
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .normalize('NFD')
    .toUpperCase()
    .toLowerCase()
    .replace(/(?<![. ])[. ]+$/, '');
}

/**
 * An entry may have a name in a code page and one in Unicode, and unpackers differ in which they take. So the two
 * may differ only in a folder that needs Unicode, and then alike in every entry.
 */
function checkSpelling(entry: Entry, steps: readonly string[], spellings: Map<string, string>): void {
  const raw = Array.from(entry.rawFilename, (byte) =>
    byte < 0x80 ? String.fromCharCode(byte) : String.fromCharCode(0x100 + byte),
  );
  const rawSteps = stepsOf(raw.join(''), entry);
  const agrees = (step: string, index: number): boolean => {
    const rawStep = rawSteps[index] ?? '';
    if (!NOT_ASCII.test(step)) return step === rawStep;
    const isFileName = index === steps.length - 1 && !isFolder(entry);
    if (isFileName && entry.extraFieldUnicodePath)
      return step === new TextDecoder().decode(entry.rawFilename).split(/[/\\]/).at(-1);
    if (!spellings.has(step)) spellings.set(step, rawStep);
    return spellings.get(step) === rawStep;
  };
  const sameKind = /[/\\]/.test(raw.at(-1) ?? '') === isFolder(entry);
  if (!sameKind || rawSteps.length !== steps.length || !steps.every(agrees))
    ambiguous(`${quoted(entry.filename)} has a second name`);
}
