import { render } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { JOBS } from '../../src/server/app/jobs/jobs.ts';
import { ServerContext } from '../../src/ui/session/live/ServerContext.ts';
import { JobRunnerContext } from '../../src/ui/session/live/useJob.ts';
import { switchUser } from '../../src/ui/session/people/currentUser.ts';
import { App } from '../../src/ui/shell/App.tsx';

/** jsdom has no workers, so the real jobs run in the test's own thread. */
const runHere = (server, name, args, watch) => JOBS[name]({ ...watch, server: async () => server }, ...args);

/** Draws the whole app over a world's real Server, as one of its users and at an address. */
export function renderApp(w, { as = undefined, chat = undefined, hash = '' } = {}) {
  if (as) switchUser(w.ids[as]);
  history.replaceState(null, '', chat ? `#/chat/${w.ids[chat]}` : hash || '#/');
  return {
    ...render(
      <JobRunnerContext value={runHere}>
        <ServerContext value={w.server}>
          <App />
        </ServerContext>
      </JobRunnerContext>,
    ),
    user: userEvent.setup(),
  };
}
