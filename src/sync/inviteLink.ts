import { updateRelaySecrets, type RelayAddress } from '../core/identity/relaySecrets.ts';
import type { Core } from '../core/stored/Core.ts';
import { randomId } from '../crypto/bytes.ts';
import { CountersignError } from '../error.ts';
import { cleanRelayUrl } from './relayUrl.ts';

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
  // The address comes last and ends in a slash, so a link that is cut anywhere shows it.
  if (!id || !secret || !url?.endsWith('/')) throw incomplete();
  try {
    if (cleanRelayUrl(url) !== url) throw new Error(`${url} is not how a link spells an address`);
  } catch (cause) {
    throw incomplete(cause);
  }
  return { id, secret, relay: { url, token: parameters.get('token') ?? undefined } };
}

function incomplete(cause?: unknown): CountersignError {
  const message = 'This invite link is incomplete. Copy all of it, or ask for it again.';
  return new CountersignError('bad-invite', message, { cause });
}

/** With `renew`, earlier links no longer connect by themselves, and arrive as requests. */
export async function makeInvite(
  core: Core,
  id: string,
  relay: RelayAddress,
  { renew = false } = {},
): Promise<Invite> {
  const { invite = '' } = await updateRelaySecrets(core, id, (link) => ({
    invite: renew ? randomId() : (link.invite ?? randomId()),
  }));
  return { id, secret: invite, relay };
}
