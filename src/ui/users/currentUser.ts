import { useEffect } from 'react';
import type { Identity } from '../../server/Directory.ts';
import { Preference, usePreference } from '../app/preferences.ts';

/** Each tab may be someone else. A new tab starts as whoever was chosen last. */
const thisTab = new Preference('tab-user', 'tab');
const lastChosen = new Preference('last-user');

export function switchUser(id: string): void {
  thisTab.set(id);
  lastChosen.set(id);
}

export function useCurrentUser(users: readonly Identity[] = []): Identity | undefined {
  const chosen = usePreference(thisTab);
  const wanted = chosen ?? lastChosen.get();
  const user = users.find(({ id }) => id === wanted) ?? users[0];
  useEffect(() => {
    if (user && chosen === undefined) thisTab.set(user.id);
  }, [user, chosen]);
  return user;
}
