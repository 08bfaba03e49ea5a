import { checkPrimeSync, createCipheriv, createHash, createPrivateKey } from 'node:crypto';

/** Choices and bytes that follow from a seed alone. */
export function chance(seed) {
  const stream = createCipheriv(
    'aes-256-ctr',
    createHash('sha256').update(String(seed)).digest(),
    Buffer.alloc(16),
  );
  const bytes = (count) => stream.update(Buffer.alloc(count));
  const fraction = () => bytes(4).readUInt32BE() / 2 ** 32;
  const below = (count) => Math.floor(fraction() * count);
  return {
    bytes,
    fraction,
    below,
    pick: (some) => some[below(some.length)],
    shuffled: (some) =>
      some
        .map((each) => [fraction(), each])
        .sort(([a], [b]) => a - b)
        .map(([, each]) => each),
  };
}

const E = 65537n;
const keys = new Map();

/** A real RSA key that is the same in every run, so that ids are too and a seed replays exactly. */
export function keyNamed(name) {
  if (!keys.has(name)) keys.set(name, makeKey(chance(name)));
  return { privateKey: keys.get(name) };
}

function makeKey(random) {
  const [p, q] = [prime(random), prime(random)];
  const d = inverse(E, (p - 1n) * (q - 1n));
  const numbers = { n: p * q, e: E, d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi: inverse(q, p) };
  const encoded = Object.entries(numbers).map(([name, value]) => {
    const hex = value.toString(16);
    return [name, Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex').toString('base64url')];
  });
  const key = createPrivateKey({ format: 'jwk', key: { kty: 'RSA', ...Object.fromEntries(encoded) } });
  return key.export({ type: 'pkcs8', format: 'pem' });
}

function prime(random) {
  let candidate = BigInt(`0x${random.bytes(128).toString('hex')}`) | (3n << 1022n) | 1n;
  while (candidate % E === 1n || !checkPrimeSync(candidate, { checks: 8 })) candidate += 2n;
  return candidate;
}

function inverse(value, modulus) {
  let [a, b, x, y] = [value % modulus, modulus, 1n, 0n];
  while (b > 0n) [a, b, x, y] = [b, a % b, y, x - (a / b) * y];
  return (x + modulus) % modulus;
}
