import { CountersignError } from '../../error.ts';

export function wrongAlgorithm(name: string): never {
  throw new CountersignError(
    'wrong-algorithm',
    `This key’s algorithm is ${name}. Countersign needs an RSA key.`,
  );
}

export function wrongPassphrase(cause?: unknown): never {
  throw new CountersignError('wrong-passphrase', 'The passphrase is wrong.', { cause });
}

export function needed(passphrase: string | undefined): string {
  if (passphrase !== undefined) return passphrase;
  throw new CountersignError('passphrase-needed', 'This key is encrypted, and needs its passphrase.');
}

export function unsupportedEncryption(advice: string): never {
  throw new CountersignError(
    'unsupported-encryption',
    `This key is encrypted in a way that Countersign cannot open. ${advice}`,
  );
}

/** A file chooses its own work factor, and must not be able to choose an endless one. */
export function withinEffort(value: number, limit: number, unit: string): number {
  if (value >= 1 && value <= limit) return value;
  const message = `Opening this key would take ${value} ${unit}, and the limit is ${limit}. Encrypt it with fewer.`;
  throw new CountersignError('too-large', message);
}
