import { Preference, usePreference } from './preferences.ts';
import { useMediaQuery } from './useMediaQuery.ts';

/** `send` or `line`. */
export const enterKey = new Preference('enter');

/** A phone's keyboard has no Shift+Enter, so there Enter makes a new line until the person chooses otherwise. */
export function useEnterSends(): boolean {
  const chosen = usePreference(enterKey);
  const touch = useMediaQuery('(pointer: coarse)');
  return chosen === 'send' || (chosen !== 'line' && !touch);
}
