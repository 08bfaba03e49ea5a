import { CountersignError } from '../../error.ts';
import type { Core } from '../../core/stored/Core.ts';
import type { Party } from '../../messages/statement.ts';
import { requestLink } from '../../sync/linking/requestLink.ts';
import { listDevices, unlink } from '../../sync/own/devices.ts';
import { openSocket } from '../../sync/relays/openSocket.ts';
import { readArrival } from '../../sync/siblings/arrival.ts';
import { systemClock } from '../../sync/time/Clock.ts';
import { closed, type Calls } from '../Calls.ts';
import type { Device } from '../Device.ts';
import { deviceName, thisDevice } from '../deviceName.ts';
import { optionsIn, stringIn } from './arguments.ts';
import { relayIn } from './relayIn.ts';
import { relayClientOf } from './relayClients.ts';

/** `user` resolves once they are connected here, and all that they had has come. */
export async function askToBeLinked(
  calls: Calls,
  url: unknown,
  options: unknown,
): Promise<{ link: string; code: string; user: Promise<Party> }> {
  const { token, name } = optionsIn(options, ['token', 'name']);
  const relay = relayIn(url, token);
  const called = name === undefined ? thisDevice() : deviceName(stringIn(name, 'name'));
  const closing = new AbortController();
  const { signal } = closing;
  const asked = requestLink(calls.core, { relay, name: called, signal, openSocket, clock: systemClock });
  const user = asked.then(async (request) => {
    const party = await request.user;
    signal.throwIfAborted();
    await (await relayClientOf(calls, party)).stayConnected(relay);
    await arrived(calls.core, party, signal);
    return party;
  });
  const over = user.then(() => undefined).catch(() => undefined);
  const close = (): Promise<void> => (closing.abort(closed()), over);
  calls.closers.add(close);
  void over.then(() => calls.closers.delete(close));
  const { hash, code } = await asked;
  return { link: relay.url + hash, code, user };
}

async function arrived(core: Core, { id }: Party, signal: AbortSignal): Promise<void> {
  let wake = (): void => undefined;
  const unsubscribe = core.store.subscribe(() => wake());
  signal.addEventListener('abort', () => wake());
  try {
    for (;;) {
      const change = new Promise<void>((resolve) => (wake = resolve));
      signal.throwIfAborted();
      if ((await core.directory.row(id)).moved !== undefined)
        throw new CountersignError('not-allowed', 'This device was unlinked before all had come over.');
      if (!(await readArrival(core, id))) return;
      await change;
    }
  } finally {
    unsubscribe();
  }
}

export async function devicesOf(core: Core, me: Party): Promise<Device[]> {
  return (await listDevices(core, me.id)).map(({ id, name, current }) => ({
    id,
    name: name ?? (current ? thisDevice() : 'Unnamed device'),
    current,
  }));
}

export function unlinkDevice(core: Core, me: Party, id: unknown): Promise<void> {
  return unlink(core, me.id, stringIn(id, 'id'));
}
