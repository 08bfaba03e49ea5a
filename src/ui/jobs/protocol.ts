import type { ErrorCode } from '../../error.ts';
import type { JobName } from './jobs.ts';

export type ToWorker = { name: JobName; args: unknown[]; dataKey: CryptoKey | undefined } | 'abort';

export type FromWorker =
  { progress: number } | { result: unknown } | { error: { code: ErrorCode | undefined; message: string } };
