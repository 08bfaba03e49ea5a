import { generateHybridIdentity } from 'age-encryption';
import type { RelaySecrets } from '../../core/identity/relaySecrets.ts';
import { knowsDevices, type Card } from '../card.ts';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** A sender relies on a key for this long after it was made, and then only for a short while after looking it up. */
const RELIED_ON_MS = DAY_MS / 2;
export const LOOKED_UP_MS = HOUR_MS / 6;

type Keys = Pick<RelaySecrets, 'sealingKeys' | 'sealingDates'>;

const labelOf = (key: string): string => key.slice(-8);

/** A key from a backup has no date, and counts as old. */
function madeAt({ sealingDates }: Keys, key: string | undefined): number {
  return sealingDates?.[labelOf(key ?? '')] ?? 0;
}

export async function withNewKey({ sealingKeys, sealingDates }: Keys, now: number): Promise<Keys> {
  const key = await generateHybridIdentity();
  return { sealingKeys: [key, ...sealingKeys], sealingDates: { ...sealingDates, [labelOf(key)]: now } };
}

/** When the newest is to be replaced. A clock that was set back must not put that off. */
export function renewalOf(keys: Keys, now: number): number {
  const made = madeAt(keys, keys.sealingKeys[0]);
  return made > now + DAY_MS ? now : made + DAY_MS;
}

/** For each key but the newest, when the last sender has stopped using it, with room for clocks that differ. */
export function expiriesOf(keys: Keys, now: number): Map<string, number> {
  const dates = keys.sealingKeys
    .map((key) => madeAt(keys, key))
    .map((made) => (made > now + DAY_MS ? 0 : made));
  const replaced = (index: number): number =>
    Math.min(...dates.slice(0, index + 1).filter((made) => made > 0));
  return new Map(
    keys.sealingKeys
      .slice(1)
      .map((key, index) => [key, Math.max((dates[index + 1] ?? 0) + DAY_MS, replaced(index) + HOUR_MS)]),
  );
}

export function without(keys: Keys, spent: readonly string[]): Keys {
  const sealingKeys = keys.sealingKeys.filter((key) => !spent.includes(key));
  return {
    sealingKeys,
    sealingDates: Object.fromEntries(sealingKeys.map((key) => [labelOf(key), madeAt(keys, key)])),
  };
}

/** Whether one of a card's keys may have been replaced by now. */
export function mayBeStale(card: Card, now: number): boolean {
  return knowsDevices(card) && card.boxes.some(({ dated }) => now - dated > RELIED_ON_MS);
}
