import { CountersignError } from '../error.ts';
import { checkString } from './arguments.ts';
import { isLongerThan, MAX_NAME_CHARACTERS } from './limits.ts';

// Joiners stay allowed: Persian names and emoji need them.
const FORBIDDEN = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/u;
const VISIBLE = /[^\p{White_Space}\p{Default_Ignorable_Code_Point}\u2800]/u;

/** The name as it is stored and signed. Throws `invalid-username` with the cause. */
export function cleanUsername(typed: string): string {
  const name = checkString(typed, 'A username').trim().normalize('NFC');
  const fault = faultOf(name);
  if (fault) throw new CountersignError('invalid-username', fault);
  return name;
}

export function isUsername(name: string): boolean {
  return name === name.trim().normalize('NFC') && faultOf(name) === undefined;
}

/** Equal for two names that differ only in case. Upper case first folds `ß` and the two sigmas. */
export function nameKey(name: string): string {
  return checkString(name, 'A username')
    .trim()
    .normalize('NFD')
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .normalize('NFC');
}

function faultOf(name: string): string | undefined {
  if (isLongerThan(name, MAX_NAME_CHARACTERS)) return 'A name has at most 64 characters.';
  if (FORBIDDEN.test(name)) return 'A name cannot hold control characters or text-direction marks.';
  if (!VISIBLE.test(name)) return 'Enter a name with at least one visible character.';
  return undefined;
}
