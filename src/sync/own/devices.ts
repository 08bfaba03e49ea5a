import { readRelaySecrets, secretsOf, updateRelaySecrets } from '../../core/identity/relaySecrets.ts';
import type { Core } from '../../core/stored/Core.ts';
import { changeKey } from '../../core/writing/keyChanges.ts';
import { CountersignError } from '../../error.ts';
import { heardFrom } from '../siblings/heard.ts';
import { deviceIn, including } from './circle.ts';
import { cardIn, revised } from './ownCard.ts';

export interface DeviceFacts {
  id: string;
  /** Absent for a device that has never been linked. */
  name: string | undefined;
  current: boolean;
  linked?: number;
  heard?: number;
  /** The person has yet to be told of it here. */
  isNew?: boolean;
}

/** Oldest first. */
export async function listDevices(core: Core, user: string): Promise<DeviceFacts[]> {
  const row = await core.directory.row(user);
  const [{ seat }, card] = [await readRelaySecrets(core, row), await cardIn(row)];
  if (!seat || !card?.circle || row.moved !== undefined)
    return [
      {
        id: seat?.id ?? (await core.store.exclusive(() => core.device())),
        name: seat?.names[seat.id],
        current: true,
      },
    ];
  return Promise.all(
    card.circle.devices.map(async ({ id, linked, dated }) => ({
      ...{ id, linked, name: seat.names[id], current: id === seat.id, isNew: !seat.told.includes(id) },
      heard: Math.max(dated, await heardFrom(core, user, id)),
    })),
  );
}

export async function noteTold(core: Core, user: string, device: string): Promise<void> {
  await updateRelaySecrets(core, user, ({ seat }) => ({
    seat: seat && { ...seat, told: [...new Set([...seat.told, device])] },
  }));
}

/** It takes effect at the relay and with contacts once this device is connected. */
export function unlink(core: Core, user: string, device: string): Promise<void> {
  return core.store.exclusive(async () => {
    const row = await core.directory.row(user);
    const card = row.moved === undefined ? await cardIn(row) : undefined;
    if (device === ((await secretsOf(core, user)).seat?.id ?? (await core.device())))
      throw new CountersignError('not-allowed', 'A device cannot unlink itself. Do that on another.');
    if (!card?.circle || !deviceIn(card, device))
      throw new CountersignError('invalid-argument', 'The user has no linked device with this id.');
    const next = await revised(core, row, { circle: including(card.circle, [], [device]) });
    await core.store.write([{ table: 'users', put: next.row }]);
  });
}

/** Unlinks a device, and retires what its finder could use: the key, and the invite link. */
export async function giveUpAsLost(core: Core, user: string, device: string): Promise<void> {
  // The new key must never be handed to it, so this comes first. It may have been done by an attempt that then failed.
  const card = await cardIn(await core.directory.row(user));
  if (!card?.circle?.unlinked.includes(device)) await unlink(core, user, device);
  const identity = await core.directory.identity(await core.directory.row(user));
  await changeKey(core, identity, { next: {}, revoke: identity.key?.fingerprint });
  await updateRelaySecrets(core, user, () => ({ invite: undefined }));
}
