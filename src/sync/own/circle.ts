import { MAX_DEVICES } from '../../messages/limits.ts';
import { MAX_UNLINKED, type Card, type Circle, type Device } from '../card.ts';

export function deviceIn(card: Pick<Card, 'circle'> | undefined, id: string | undefined): Device | undefined {
  return card?.circle?.devices.find((each) => each.id === id);
}

/** The circle with these devices too, each in its newer state, and without those that were unlinked. */
export function including(circle: Circle, more: readonly Device[], gone: readonly string[] = []): Circle {
  const unlinked = [...new Set([...circle.unlinked, ...gone])].sort();
  const devices = new Map(circle.devices.map((each) => [each.id, each]));
  for (const device of more) {
    const known = devices.get(device.id);
    // Whoever could swap another's recipient would be handed the key that is meant to shut them out.
    if (!known || (known.recipient === device.recipient && device.dated > known.dated))
      devices.set(device.id, device);
  }
  return {
    ...circle,
    devices: [...devices.values()]
      .filter(({ id }) => !unlinked.includes(id))
      .sort((a, b) => a.linked - b.linked || (a.id < b.id ? -1 : 1))
      .slice(0, MAX_DEVICES),
    unlinked: unlinked.slice(-MAX_UNLINKED),
  };
}

/** Whether the two say the same, in whatever order their fields stand. */
export function sameCircle(one: Circle | undefined, other: Circle | undefined): boolean {
  const flat = (circle: Circle | undefined): string =>
    JSON.stringify([
      circle?.id,
      circle?.settled,
      circle?.unlinked,
      circle?.devices.map((each) => [
        each.id,
        each.recipient,
        each.chain,
        each.keys,
        each.sealingKey,
        each.dated,
      ]),
    ]);
  return flat(one) === flat(other);
}
