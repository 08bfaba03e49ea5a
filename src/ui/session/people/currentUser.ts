import { useEffect } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { Preference, usePreference } from '../../kit/browser/preferences.ts';
import { addressedUser } from '../tab/route.ts';

/** Each tab may be someone else. A new tab starts as whoever its link is for, or else whoever was chosen last. */
const thisTab = new Preference('tab-user', 'tab');
const lastChosen = new Preference('last-user');

export function switchUser(id: string): void {
  thisTab.set(id);
  lastChosen.set(id);
}

export function useCurrentUser(users: readonly Identity[] = []): Identity | undefined {
  const chosen = usePreference(thisTab);
  const wanted = chosen ?? addressedUser() ?? lastChosen.get() ?? '';
  const user = users.find(({ id }) => id.startsWith(wanted)) ?? users[0];
  useEffect(() => {
    if (user && chosen === undefined) thisTab.set(user.id);
  }, [user, chosen]);
  return user;
}
