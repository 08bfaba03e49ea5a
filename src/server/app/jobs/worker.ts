import { CORE } from '../../../core/stored/Core.ts';
import { CountersignError, messageOf } from '../../../error.ts';
import { openIndexedDbStore } from '../../../storage/IndexedDbStore.ts';
import { Server } from '../../Server.ts';
import { JOBS, type JobContext } from './jobs.ts';
import type { JobReply, JobRequest } from './protocol.ts';

let opening: Promise<Server> | undefined;

addEventListener('message', ({ data: { name, args, dataKey }, ports: [port] }: MessageEvent<JobRequest>) => {
  if (!port) return;
  const tell = (reply: JobReply): void => port.postMessage(reply);
  const aborter = new AbortController();
  port.onmessage = () => aborter.abort();

  let percent = -1;
  function onProgress(done: number): void {
    if (Math.floor(done * 100) === percent) return;
    percent = Math.floor(done * 100);
    tell({ progress: done });
  }

  async function server(): Promise<Server> {
    const opened = await (opening ??= openIndexedDbStore().then((store) => new Server(store)));
    if (dataKey) opened[CORE].vault.adopt(dataKey);
    return opened;
  }

  const job = JOBS[name].bind(JOBS) as (context: JobContext, ...args: unknown[]) => Promise<unknown>;
  job({ server, onProgress, signal: aborter.signal }, ...args).then(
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
