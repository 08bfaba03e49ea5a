import type { Party } from '../../messages/statement.ts';
import type { Calls } from '../Calls.ts';
import type { RelayClient } from './RelayClient.ts';

const clients = new WeakMap<Calls, Map<string, RelayClient>>();

/** One for each user of a Server, however many User objects stand for them. */
export async function relayClientOf(calls: Calls, me: Party): Promise<RelayClient> {
  const byUser = clients.get(calls) ?? new Map<string, RelayClient>();
  clients.set(calls, byUser);
  const known = byUser.get(me.id);
  if (known) return known;
  const client = new (await import('./RelayClient.ts')).RelayClient(calls.core, me);
  byUser.set(me.id, client);
  calls.closers.add(() => client.close());
  return client;
}
