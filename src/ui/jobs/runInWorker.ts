import { CountersignError, NOT_LOADED } from '../../error.ts';
import type { JobResult, JobRunner } from './jobs.ts';
import type { FromWorker, ToWorker } from './protocol.ts';

/** One worker for each job, so that its memory is returned when it ends. */
export const runInWorker: JobRunner = async (core, name, args, { signal, onProgress }) => {
  // There is no key while the data is locked, or before the first user.
  const dataKey = await core.vault.key().catch(() => undefined);
  signal?.throwIfAborted();
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  const tell = (message: ToWorker): void => worker.postMessage(message);
  return new Promise<JobResult<typeof name>>((resolve, reject) => {
    worker.onerror = () => reject(new Error(NOT_LOADED));
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if ('progress' in data) onProgress?.(data.progress);
      else if ('result' in data) resolve(data.result as JobResult<typeof name>);
      else
        reject(
          data.error.code
            ? new CountersignError(data.error.code, data.error.message)
            : new Error(data.error.message),
        );
    };
    // A restore has to clear up after itself. The others only read, and can be cut off.
    signal?.addEventListener('abort', () =>
      name === 'restore' ? tell('abort') : reject(new Error('Cancelled')),
    );
    tell({ name, args, dataKey });
  }).finally(() => worker.terminate());
};
