import { vi } from 'vitest';

// Imported first by a test that runs whole histories.

vi.mock('age-encryption', () => import('./unsealed.ts'));
vi.mock('../../../src/crypto/signature.ts', async (original) => {
  const { remembering, exactly } = await import('./remembering.ts');
  return remembering(
    original,
    'verify',
    (key, data, ...rest) => `${key.fingerprint} ${rest} ${exactly(data)}`,
  );
});
vi.mock('../../../src/crypto/aesGcm.ts', async (original) => {
  const { remembering, exactly, numberOf } = await import('./remembering.ts');
  return remembering(
    original,
    'decrypt',
    (key, label, sealed) => `${numberOf(key)} ${label} ${exactly(sealed)}`,
  );
});
vi.mock('../../../src/crypto/keys.ts', async (original) =>
  (await import('./remembering.ts')).remembering(original, 'importPublicKey', String),
);
vi.mock('../../../src/messages/statement.ts', async (original) =>
  (await import('./remembering.ts')).remembering(original, 'parseStatement', String),
);
