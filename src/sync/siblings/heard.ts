import type { Core } from '../../core/stored/Core.ts';
import { openJsonRow, sealRow } from '../../core/stored/sealedRows.ts';

const MINUTE_MS = 60_000;

const idOf = (user: string, device: string): string => `${user}/heard/${device}`;

/** When another of the user's devices last wrote to this one, by its clock and to the minute. */
export async function heardFrom(core: Core, user: string, device: string): Promise<number> {
  return (
    Number(await openJsonRow(core, 'deliveries', await core.store.get('deliveries', idOf(user, device)))) || 0
  );
}

export async function noteHeard(core: Core, user: string, device: string, at: number): Promise<void> {
  if (at - (await heardFrom(core, user, device)) >= MINUTE_MS)
    await core.store.write([await sealRow(core, 'deliveries', idOf(user, device), String(at))]);
}
