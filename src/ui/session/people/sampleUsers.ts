import type { Identity } from '../../../server/app/vocabulary.ts';
import { Preference, usePreference } from '../../kit/browser/preferences.ts';
import { useUsers } from './users.ts';

/** The ids of the users whom a sample made. */
export const sampleIds = new Preference('sample-users');

/** One who has had to do with someone on another device is in real use, and must not go at one press. */
export function useSampleUsers(): Identity[] {
  const ids = usePreference(sampleIds) ?? '';
  return useUsers().local.filter(
    ({ id, contacts }) => ids.includes(id) && Object.keys(contacts).length === 0,
  );
}

export function useIsSample(user: Identity | undefined): boolean {
  return useSampleUsers().some(({ id }) => id === user?.id);
}
