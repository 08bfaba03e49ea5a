import { cleanRelayUrl } from '../sync/relayUrl.ts';

/** The origin that a client signs for when it is given this address. Throws `bad-relay` if no client would take it. */
export function relayOrigin(url: string): string {
  return new URL(cleanRelayUrl(url)).origin;
}
