import { Preference } from '../../kit/browser/preferences.ts';

const since = new Preference('heard-since');

/** When this browser began to note which voice messages are heard. The first call begins it. */
export function heardSince(): string {
  const time = since.get() ?? new Date().toISOString();
  if (since.get() === undefined) since.set(time);
  return time;
}
