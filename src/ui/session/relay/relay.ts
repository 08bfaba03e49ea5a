import { readRelaySecrets, type RelayAddress } from '../../../core/identity/relaySecrets.ts';
import type { Core } from '../../../core/stored/Core.ts';
import type { Status } from '../../../sync/Station.ts';
import { Preference, usePreference } from '../../kit/browser/preferences.ts';

/** The relay that served this page, if one did. It marks the page, so that no request is needed to find out. */
export function servingRelay(): RelayAddress | undefined {
  const path = document.querySelector<HTMLMetaElement>('meta[name="countersign-relay"]')?.content;
  return path === undefined ? undefined : { url: new URL(path, location.href).href };
}

/** An empty address is a choice to have no relay. */
export async function relayOf(core: Core, user: string): Promise<RelayAddress | undefined> {
  const relay = (await readRelaySecrets(core, await core.directory.row(user))).relay ?? servingRelay();
  return relay?.url ? relay : undefined;
}

export const openSocket = (url: string): WebSocket => new WebSocket(url);

/** One tab holds the connections, and tells the others how they are. */
export const statusOf = (user: string): Preference => new Preference(`status.${user}`);

export function useStatus(user: string): Status | undefined {
  const text = usePreference(statusOf(user));
  return text === undefined ? undefined : (JSON.parse(text) as Status);
}
