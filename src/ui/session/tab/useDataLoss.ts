import { useEffect } from 'react';
import { Preference, usePreference } from '../../kit/browser/preferences.ts';

/** A browser that evicts IndexedDB usually leaves Web Storage alone, so a mark there outlives the data. */
export const hadData = new Preference('had-data');

/** Whether this browser once held users and no longer does. */
export function useDataLoss(hasUsers: boolean | undefined): boolean {
  const marked = usePreference(hadData) !== undefined;
  useEffect(() => {
    if (hasUsers) hadData.set('yes');
  }, [hasUsers]);
  return hasUsers === false && marked;
}
