import { useEffect } from 'react';
import { forgetSearches } from '../../../server/app/jobs/runInWorker.ts';
import { Typing } from '../drafts/Typing.ts';
import { useServer } from '../live/useServer.ts';

/** Lets go of the readable text in memory when the component goes, as the shell does when the data is locked. */
export function useForgetting(): void {
  const server = useServer();
  useEffect(
    () => () => {
      forgetSearches();
      Typing.forgetAll(server);
    },
    [server],
  );
}
