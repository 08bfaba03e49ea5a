import { CountersignError, messageOf } from '../../error.ts';
import { Core } from '../../server/Core.ts';
import { openIndexedDbStore } from '../../storage/IndexedDbStore.ts';
import { JOBS, type JobContext } from './jobs.ts';
import type { FromWorker, ToWorker } from './protocol.ts';

const aborter = new AbortController();
const tell = (message: FromWorker): void => postMessage(message);
let percent = -1;

function onProgress(done: number): void {
  if (Math.floor(done * 100) === percent) return;
  percent = Math.floor(done * 100);
  tell({ progress: done });
}

addEventListener('message', ({ data }: MessageEvent<ToWorker>) => {
  if (data === 'abort') return aborter.abort();
  const { name, args, dataKey } = data;
  async function core(): Promise<Core> {
    const opened = new Core(await openIndexedDbStore());
    if (dataKey) opened.vault.adopt(dataKey);
    return opened;
  }
  const job = JOBS[name].bind(JOBS) as (context: JobContext, ...args: unknown[]) => Promise<unknown>;
  job({ core, onProgress, signal: aborter.signal }, ...args).then(
    (result) => tell({ result }),
    (error: unknown) =>
      tell({
        error: {
          code: error instanceof CountersignError ? error.code : undefined,
          message: messageOf(error),
        },
      }),
  );
});
