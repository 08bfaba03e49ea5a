import { CORE } from '../../../core/stored/Core.ts';
import { CountersignError, NOT_LOADED } from '../../../error.ts';
import type { JobResult, JobRunner } from './jobs.ts';
import type { JobReply, JobRequest } from './protocol.ts';

const newWorker = (): Worker => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });

/** It stays, because it holds the search index. */
let searcher: Worker | undefined;

/** @internal Ends the worker that holds readable text in memory. */
export function forgetSearches(): void {
  searcher?.terminate();
  searcher = undefined;
}

/** @internal Every job that needs no index has a worker of its own, so that its memory is returned when it ends. */
export const runInWorker: JobRunner = async (server, name, args, { signal, onProgress }) => {
  // There is no key while the data is locked, or before the first user.
  const dataKey = await server[CORE].vault.key().catch(() => undefined);
  signal?.throwIfAborted();
  const indexed = name === 'search' || name === 'approvals';
  const worker = indexed ? (searcher ??= newWorker()) : newWorker();
  const { port1: port, port2 } = new MessageChannel();
  return new Promise<JobResult<typeof name>>((resolve, reject) => {
    worker.onerror = () => {
      if (worker === searcher) forgetSearches();
      reject(new Error(NOT_LOADED));
    };
    port.onmessage = ({ data }: MessageEvent<JobReply>) => {
      if ('progress' in data) onProgress?.(data.progress);
      else if ('result' in data) resolve(data.result as JobResult<typeof name>);
      else
        reject(
          data.error.code
            ? new CountersignError(data.error.code, data.error.message)
            : new Error(data.error.message),
        );
    };
    signal?.addEventListener('abort', () => {
      port.postMessage('abort');
      // A restore has to clear up after itself. The others only read, and need not be waited for.
      if (name !== 'restore') reject(new Error('Cancelled'));
    });
    worker.postMessage({ name, args, dataKey } satisfies JobRequest, [port2]);
  }).finally(() => {
    port.close();
    if (!indexed) worker.terminate();
  });
};
