import { afterEach, vi } from 'vitest';
import { setRelation } from '../../../src/core/identity/choices.ts';
import { Cards } from '../../../src/sync/Cards.ts';
import { ownCard } from '../../../src/sync/own/ownCard.ts';
import { Network } from '../network/Network.ts';
import { chance, keyNamed } from './chance.ts';
import { Device } from './Device.ts';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** People on devices of their own who know each other, with the clock and all chance in the seed's hands. */
export async function society(seed, { names = 'ABCD', arrange = () => undefined } = {}) {
  const noise = chance(`noise ${seed}`);
  vi.useRealTimers();
  vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2030, 0) });
  vi.restoreAllMocks();
  vi.clearAllMocks();
  // Only ids and salts are drawn from the seed. The order in which rows are sealed is not fixed, and nothing rests on it.
  const real = crypto.getRandomValues.bind(crypto);
  vi.spyOn(crypto, 'getRandomValues').mockImplementation((array) =>
    array.length === 16 ? (array.set(noise.bytes(16)), array) : real(array),
  );

  const network = new Network(chance(`jitter ${seed}`).fraction);
  const devices = [];
  for (const name of names) devices.push(await Device.create(name, keyNamed(name)));
  arrange(network, devices);
  for (const device of devices) await network.connect(device);
  for (const device of devices) {
    for (const other of devices.filter((each) => each !== device)) {
      await new Cards(device.core).keep(await ownCard(other.core, other.id));
      await setRelation(device.core, device.id, other.id, 'accepted');
    }
  }
  return { network, devices };
}
