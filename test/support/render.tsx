import { render } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { JOBS } from '../../src/ui/session/live/jobs.ts';
import { JobRunnerContext } from '../../src/ui/session/live/useJob.ts';
import { switchUser } from '../../src/ui/session/people/currentUser.ts';
import { App } from '../../src/ui/shell/App.tsx';

/** jsdom has no workers, so the real jobs run in the test's own thread. */
const runHere = (core, name, args, watch) => JOBS[name]({ ...watch, core: async () => core }, ...args);

/** Draws the whole app over a world's real Server, as one of its users and at an address. */
export function renderApp(w, { as = undefined, chat = undefined, hash = '' } = {}) {
  if (as) switchUser(w.ids[as]);
  history.replaceState(null, '', chat ? `#/chat/${w.ids[chat]}` : hash || '#/');
  return {
    ...render(
      <JobRunnerContext value={runHere}>
        <App core={w.core} />
      </JobRunnerContext>,
    ),
    user: userEvent.setup(),
  };
}
