import { keyOf } from '../../support/signing.ts';

export const HONEST = ['alice', 'carol', 'dave'];
export const DISHONEST = 'bob';

const keysFor = (name, count) =>
  Promise.all(Array.from({ length: count }, (_, index) => keyOf(`${name} ${index}`)));

/** By name, the keys that each person may come to use, in order. */
export const KEYS = Object.fromEntries(
  await Promise.all([...HONEST, DISHONEST].map(async (name) => [name, await keysFor(name, 3)])),
);

/** The dishonest party's, of which no reader has heard. */
export const FRESH = await keysFor('fresh', 3);

export const holderOf = (fingerprint) =>
  Object.keys(KEYS).find((name) => KEYS[name].some((key) => key.fingerprint === fingerprint)) ?? DISHONEST;
