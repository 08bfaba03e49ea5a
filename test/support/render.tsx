import { render } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { App } from '../../src/ui/app/App.tsx';
import { switchUser } from '../../src/ui/users/currentUser.ts';

/** Draws the whole app over a world's real Server, as one of its users and at an address. */
export function renderApp(w, { as = undefined, chat = undefined, hash = '' } = {}) {
  if (as) switchUser(w.ids[as]);
  history.replaceState(null, '', chat ? `#/chat/${w.ids[chat]}` : hash || '#/');
  return { ...render(<App server={w.server} />), user: userEvent.setup() };
}
