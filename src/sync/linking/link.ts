import { CountersignError } from '../../error.ts';

/** How long a new device waits to be linked. */
export const REQUEST_MS = 600_000;

/** What a new device shows. `id` is that of a throwaway user on the relay, and `check` ties its code to that. */
export interface Link {
  id: string;
  check: string;
}

/** What follows the `#`, and so is never sent to a web server. */
export function linkHash({ id, check }: Link): string {
  return `#/link/${id}/${check}`;
}

/** Finds it also with text around it. */
export function parseLink(text: string): Link {
  const [, id, check] = /\/link\/([0-9a-f]{64})\/([0-9a-f]{32})/.exec(text) ?? [];
  if (id && check) return { id, check };
  const message = text.includes('/invite/')
    ? 'This is an invite to a chat. Use the link that the new device shows.'
    : 'This link is incomplete. Copy all of it from the new device, or scan its QR code.';
  throw new CountersignError('bad-link', message);
}
