import { readOffer } from '../../core/stored/witnessOffer.ts';
import type { Route } from '../../core/writing/sending.ts';
import { chatOf } from '../../messages/chain.ts';
import { EXPORT_WAIT_MS } from '../../messages/limits.ts';
import { systemClock } from '../../sync/time/Clock.ts';
import { within } from '../../sync/time/within.ts';
import type { Begun, Calls } from '../Calls.ts';
import { exportChat } from './exporting.ts';
import { relayClientOf } from './relayClients.ts';

export async function witnessChat(calls: Calls, route: Route): Promise<Begun<void>> {
  return { result: (await relayClientOf(calls, route.from)).witness(chatOf(route)) };
}

/** Without a witness to wait for, it all happens in the call's own turn. */
export async function exportWitnessed(
  calls: Calls,
  route: Route,
  options: unknown,
): Promise<Begun<Uint8Array<ArrayBuffer>>> {
  const { core, closers } = calls;
  const client = (await readOffer(core, route.from.id)) && (await relayClientOf(calls, route.from));
  if (!client?.isOn) return { result: Promise.resolve(await exportChat(core, route, options)) };
  const stamped = client.witness(chatOf(route)).catch(() => undefined);
  const result = within(systemClock, EXPORT_WAIT_MS, stamped).then(() => exportChat(core, route, options));
  const finished = async (): Promise<void> => {
    await Promise.allSettled([result]);
    closers.delete(finished);
  };
  closers.add(finished);
  void finished();
  return { result };
}
