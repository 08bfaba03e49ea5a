import type { RelayAddress, Status } from '../../../server/app/vocabulary.ts';
import { Preference, usePreference } from '../../kit/browser/preferences.ts';

/** The relay that served this page, if one did. It marks the page, so that no request is needed to find out. */
export function servingRelay(): RelayAddress | undefined {
  const path = document.querySelector<HTMLMetaElement>('meta[name="countersign-relay"]')?.content;
  return path === undefined ? undefined : { url: new URL(path, location.href).href };
}

/** One tab holds the connections, and tells the others how they are. */
export const statusOf = (user: string): Preference => new Preference(`status.${user}`);

export function useStatus(user: string): Status | undefined {
  const text = usePreference(statusOf(user));
  return text === undefined ? undefined : (JSON.parse(text) as Status);
}
