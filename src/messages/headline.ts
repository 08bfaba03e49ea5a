import type { Integrity, Verdict } from './verdict.ts';

const FAILURES: Record<Exclude<Integrity, 'intact'>, string> = {
  modified: 'Changed after it was signed',
  incomplete: 'Incomplete: something was taken out',
  unchecked: 'Could not be checked',
};

/** A verdict in one line of plain words. */
export function headline({ integrity, trust }: Verdict): string {
  if (trust === 'rejected') return 'Signed with a key that must not be trusted';
  if (integrity !== 'intact') return FAILURES[integrity];
  return trust === 'trusted'
    ? 'Intact, and signed by keys that you trust'
    : 'Intact, but you have not confirmed who signed';
}
