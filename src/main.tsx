import { createRoot } from 'react-dom/client';
import { messageOf } from './error.ts';
import { Server } from './server/Server.ts';
import { IndexedDbStore } from './storage/IndexedDbStore.ts';
import { ServerContext } from './ui/session/live/ServerContext.ts';
import { App } from './ui/shell/App.tsx';
import { InsecurePage, ProblemPage } from './ui/shell/ProblemPage.tsx';
import './ui/kit/styles/tokens.css';
import './ui/kit/styles/base.css';

const root = createRoot(document.getElementById('root') as HTMLElement);

if (isSecureContext) {
  const store = new IndexedDbStore();
  root.render(
    <ServerContext value={new Server(store)}>
      <App />
    </ServerContext>,
  );
  store.opened.catch((error: unknown) =>
    root.render(<ProblemPage title="Your data could not be opened">{messageOf(error)}</ProblemPage>),
  );
} else {
  root.render(<InsecurePage />);
}
