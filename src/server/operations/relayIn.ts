import type { RelayAddress } from '../../core/identity/relaySecrets.ts';
import { cleanRelayUrl } from '../../sync/relayUrl.ts';
import { stringIn } from './arguments.ts';

export function relayIn(url: unknown, token: unknown): RelayAddress {
  return {
    url: cleanRelayUrl(url instanceof URL ? url.href : stringIn(url, 'url')),
    token: token === undefined ? undefined : stringIn(token, 'token'),
  };
}
