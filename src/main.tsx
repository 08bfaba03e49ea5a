import './ui/styles/tokens.css';
import './ui/styles/base.css';
import { createRoot } from 'react-dom/client';
import { messageOf } from './error.ts';
import { Server } from './server/Server.ts';
import { openIndexedDbStore } from './storage/IndexedDbStore.ts';
import { App } from './ui/app/App.tsx';
import { InsecurePage, ProblemPage } from './ui/app/ProblemPage.tsx';

const root = createRoot(document.getElementById('root') as HTMLElement);

if (isSecureContext) {
  openIndexedDbStore().then(
    (store) => root.render(<App server={new Server(store)} />),
    (error: unknown) =>
      root.render(<ProblemPage title="Your data could not be opened">{messageOf(error)}</ProblemPage>),
  );
} else {
  root.render(<InsecurePage />);
}
