import type { ErrorCode } from '../../../error.ts';
import type { JobName } from './jobs.ts';

/** Each job comes with a port of its own, on which it answers and can be told `abort`. */
export interface JobRequest {
  name: JobName;
  args: unknown[];
  dataKey: CryptoKey | undefined;
}

export type JobReply =
  { progress: number } | { result: unknown } | { error: { code: ErrorCode | undefined; message: string } };
