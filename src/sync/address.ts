import { randomId } from '../crypto/bytes.ts';
import { CountersignError } from '../error.ts';
import type { Core } from '../server/Core.ts';
import { updateLink, type RelayAddress } from '../server/link.ts';

const LOOPBACK = ['localhost', '127.0.0.1'];

/** A relay's web address in one spelling, ending in a slash. */
export function cleanRelayUrl(typed: string): string {
  const text = typed.trim().replace(/^ws/i, 'http');
  const scheme = /^https?:\/\//i.test(text)
    ? ''
    : LOOPBACK.some((host) => text.startsWith(host))
      ? 'http://'
      : 'https://';
  const url = URL.canParse(scheme + text) ? new URL(scheme + text) : undefined;
  if (!url || url.username || url.password || (scheme && text.includes('://'))) {
    throw new CountersignError(
      'bad-relay',
      'This is not a relay’s address. It looks like https://relay.example.org.',
    );
  }
  if (url.protocol === 'http:' && !LOOPBACK.includes(url.hostname)) {
    throw new CountersignError('bad-relay', 'A relay on another computer needs an https:// address.');
  }
  return url.origin + url.pathname.replace(/\/?$/, '/');
}

export interface Invite {
  /** The inviter's id, which is the fingerprint of their first key. */
  id: string;
  secret: string;
  relay: RelayAddress;
}

/** What follows the `#` of an invite link, and so is never sent to a web server. */
export function inviteHash({ id, secret, relay: { url, token } }: Invite): string {
  return `#/invite/${id}/${secret}/${new URLSearchParams({ ...(token && { token }), relay: url }).toString()}`;
}

/** Finds the invite in a link, also with text around it. */
export function parseInvite(text: string): Invite {
  const [, id, secret, query] =
    /\/invite\/([0-9a-f]{64})\/([0-9a-f]{32})\/([\w%=&*+.-]*[\w%*+-])/.exec(text) ?? [];
  const parameters = new URLSearchParams(query);
  const url = parameters.get('relay');
  if (!id || !secret || !url)
    throw new CountersignError(
      'bad-invite',
      'This invite link is incomplete. Copy all of it, or ask for it again.',
    );
  return { id, secret, relay: { url: cleanRelayUrl(url), token: parameters.get('token') ?? undefined } };
}

/** With `renew`, earlier links no longer connect by themselves, and arrive as requests. */
export async function makeInvite(
  core: Core,
  id: string,
  relay: RelayAddress,
  { renew = false } = {},
): Promise<Invite> {
  const { invite = '' } = await updateLink(core, id, (link) => ({
    invite: renew ? randomId() : (link.invite ?? randomId()),
  }));
  return { id, secret: invite, relay };
}
